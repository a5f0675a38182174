//! Dates the compressed fixtures before they are embedded, as a checkout does not keep times.

use std::{
    fs::File,
    io,
    time::{Duration, UNIX_EPOCH},
};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=fixtures/public");
    for (name, millis) in [
        ("util.js", 1500),
        ("util.js.gz", 1500),
        ("util.js.zst", 2000),
        // Cut to whole seconds, as `brotli` leaves it.
        ("util.js.br", 1000),
        ("edited.js", 1500),
        ("edited.js.gz", 1400),
    ] {
        let time = UNIX_EPOCH + Duration::from_secs(1_600_000_000) + Duration::from_millis(millis);
        File::options().write(true).open(format!("fixtures/public/{name}"))?.set_modified(time)?;
    }
    Ok(())
}
