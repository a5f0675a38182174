//! The files of the crate that is being compiled, found by following `mod` declarations.
//!
//! No other files are read, because the compiler reruns the derives only when a file of the crate
//! changes.

use std::{
    collections::HashMap,
    env, fs,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
};

use super::outline::{Kind, Outline, Region};

pub(super) struct Sources {
    pub(super) files: Vec<File>,
    /// The types, functions and modules by name. Each is the index of a file and the index of a region.
    items: HashMap<String, Vec<(usize, usize)>>,
}

pub(super) struct File {
    pub(super) path: PathBuf,
    /// The path of its module, without the crate's name.
    pub(super) module: Vec<String>,
    pub(super) outline: Outline,
    /// The tokens at which each name occurs.
    names: HashMap<String, Vec<usize>>,
}

/// One occurrence of a name.
#[derive(Clone, Copy)]
pub(super) struct Mention<'a> {
    pub(super) file: &'a File,
    pub(super) at: usize,
}

impl File {
    fn new(path: PathBuf, module: Vec<String>, outline: Outline) -> Self {
        let mut names = HashMap::<_, Vec<_>>::new();
        for at in (0..outline.tokens.len()).filter(|&at| outline.tokens[at].is_name()) {
            names.entry(outline.word(at)).or_default().push(at);
        }
        let names = names.into_iter().map(|(name, tokens)| (name.to_owned(), tokens)).collect();
        Self { path, module, outline, names }
    }

    pub(super) fn mentions<'a>(
        &'a self,
        name: &str,
    ) -> impl Iterator<Item = Mention<'a>> + use<'a> {
        self.names.get(name).into_iter().flatten().map(|&at| Mention { file: self, at })
    }
}

impl Sources {
    /// The sources of the crate that contains `path`. They are cached, so the crate's derives read them
    /// once.
    pub(super) fn around(path: &Path) -> Arc<Self> {
        static LAST: Mutex<Option<Arc<Sources>>> = Mutex::new(None);
        let mut last = LAST.lock().unwrap_or_else(PoisonError::into_inner);
        last.take_if(|sources| sources.file(path).is_none());
        last.get_or_insert_with(|| Arc::new(Self::read(root_above(path)))).clone()
    }

    pub(super) fn file(&self, path: &Path) -> Option<&File> {
        self.files.iter().find(|file| file.path == path)
    }

    pub(super) fn items<'a>(
        &'a self,
        name: &str,
    ) -> impl Iterator<Item = (&'a File, &'a Region)> + use<'a> {
        let places = self.items.get(name).into_iter().flatten();
        places.map(|&(file, region)| (&self.files[file], &self.files[file].outline.regions[region]))
    }

    fn read(root: PathBuf) -> Self {
        let folder = root.parent().unwrap_or(Path::new("")).to_owned();
        let (mut files, mut items) = (Vec::new(), HashMap::<String, Vec<_>>::new());
        let mut pending = vec![(root, Vec::new())];
        while let Some((path, module)) = pending.pop() {
            let Ok(outline) = fs::read_to_string(&path).map(Outline::new) else { continue };
            for Region { name, .. } in modules_in_files(&outline) {
                let inline = outline.path(*name, &[Kind::Module]).map(String::from);
                let module = Vec::from_iter(module.iter().cloned().chain(inline));
                let stem = folder.join(module.join("/"));
                pending.push((stem.with_extension("rs"), module.clone()));
                pending.push((stem.join("mod.rs"), module));
            }
            for (at, region) in outline.regions.iter().enumerate() {
                if matches!(region.kind, Kind::Function | Kind::Module | Kind::Type) {
                    items
                        .entry(outline.word(region.name).into())
                        .or_default()
                        .push((files.len(), at));
                }
            }
            files.push(File::new(path, module, outline));
        }
        Self { files, items }
    }
}

/// Each `mod name;`.
fn modules_in_files(outline: &Outline) -> impl Iterator<Item = &Region> {
    outline.regions.iter().filter(|it| it.kind == Kind::Module && outline.word(it.name + 1) == ";")
}

fn root_above(path: &Path) -> PathBuf {
    // Files that are not compiled may declare each other in a cycle, so limit the number of steps.
    let files = std::iter::successors(Some(path.to_owned()), |path| parent_module(path));
    files.take(64).last().unwrap_or_default()
}

fn parent_module(path: &Path) -> Option<PathBuf> {
    let stem = if path.ends_with("mod.rs") { path.parent()? } else { path };
    let (name, folder) = (stem.file_stem()?.to_str()?, stem.parent()?);
    let binary = env::var("CARGO_BIN_NAME").ok();
    let roots = if binary.is_some() { ["main", "lib"] } else { ["lib", "main"] };
    let own_name = binary.or_else(|| env::var("CARGO_CRATE_NAME").ok());
    let in_folder = ["mod"].into_iter().chain(own_name.as_deref()).chain(roots);
    let candidates = in_folder.map(|stem| folder.join(stem).with_extension("rs"));
    let declares_it =
        |outline: Outline| modules_in_files(&outline).any(|it| outline.word(it.name) == name);
    [folder.with_extension("rs")].into_iter().chain(candidates).find(|candidate| {
        candidate != path && fs::read_to_string(candidate).map(Outline::new).is_ok_and(declares_it)
    })
}
