//! Unpacks the files of Swagger UI that the page uses, and its licence, from the packaged archive.

use std::{env, error::Error, fs, io, path::PathBuf};

use utoipa_swagger_ui_vendored::SWAGGER_UI_VENDORED;
use zip::ZipArchive;

const FILES: [&str; 7] = [
    "LICENSE",
    "NOTICE",
    "dist/favicon-32x32.png",
    "dist/oauth2-redirect.html",
    "dist/oauth2-redirect.js",
    "dist/swagger-ui-bundle.js",
    "dist/swagger-ui.css",
];

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or("Cargo sets OUT_DIR")?);
    let mut archive = ZipArchive::new(io::Cursor::new(SWAGGER_UI_VENDORED))?;
    // The archive holds one folder, which is named after the release.
    let release = archive.by_index(0)?.enclosed_name().ok_or("the archive has no folder")?;
    let release = release.iter().next().ok_or("the archive has no folder")?.display();
    for path in FILES {
        let mut file = archive.by_name(&format!("{release}/{path}"))?;
        io::copy(&mut file, &mut fs::File::create(out.join(path.trim_start_matches("dist/")))?)?;
    }
    println!("cargo::rustc-env=VIEWER_RELEASE={release}");
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}
