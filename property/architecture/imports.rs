//! Which file imports what from which, and the cycles in that.

use std::collections::{BTreeMap, BTreeSet};

use super::modules::{Module, Sources, modules};

/// One file's mention of an item that another defines.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Import<'a> {
    pub(super) from: &'a str,
    pub(super) to: &'a str,
    pub(super) item: &'a str,
    /// Whether it is made by a unit test, or is only a `mod.rs` passing the item on.
    pub(super) may_point_back: bool,
}

#[derive(Clone, Copy)]
enum Target<'a> {
    Module(usize),
    Item(usize, &'a str),
    /// Another crate's, or a local variable, a type parameter or a keyword.
    Foreign,
}

struct Resolver<'m, 'a> {
    modules: &'m [Module<'a>],
    /// The names being looked up, since `use` lines can lead back to themselves.
    open: Vec<(usize, &'a str)>,
}

impl<'a> Resolver<'_, 'a> {
    /// What `path` names in `module`: nothing if it enters the crate and is lost there.
    fn path(&mut self, module: usize, path: &[&'a str]) -> Vec<Target<'a>> {
        let mut targets = vec![Target::Module(module)];
        for (at, name) in path.iter().enumerate() {
            // What follows a type is its member, and belongs to its file.
            let Some(inside) = module_among(&targets) else { break };
            targets = self.name(inside, name);
            if at == 0 && targets.is_empty() {
                return vec![Target::Foreign];
            }
        }
        targets
    }

    /// A module and a function may share a name, so there can be several.
    fn name(&mut self, module: usize, name: &'a str) -> Vec<Target<'a>> {
        let this = &self.modules[module];
        match name {
            "crate" => return vec![Target::Module(0)],
            "self" => return vec![Target::Module(module)],
            "super" => return this.parent.map(Target::Module).into_iter().collect(),
            _ => {}
        }
        let children = this.children.iter().filter(|child| child.0 == name);
        let mut targets: Vec<_> = children.map(|child| Target::Module(child.1)).collect();
        targets.extend(this.items.contains(&name).then_some(Target::Item(module, name)));
        if self.open.contains(&(module, name)) {
            return targets;
        }
        self.open.push((module, name));
        for line in this.uses.iter().filter(|line| line.name == name) {
            targets.extend(self.path(module, &line.path));
        }
        for glob in this.uses.iter().filter(|line| line.name == "*") {
            if targets.is_empty()
                && let Some(source) = module_among(&self.path(module, &glob.path))
            {
                targets = self.name(source, name);
            }
        }
        self.open.pop();
        targets
    }

    /// A glob imports all that it could, since a trait is used without being named.
    fn glob(&mut self, module: usize, path: &[&'a str]) -> Vec<Target<'a>> {
        let mut targets = self.path(module, path);
        if let Some(source) = module_among(&targets)
            && !self.open.contains(&(source, "*"))
        {
            self.open.push((source, "*"));
            let this = &self.modules[source];
            targets.extend(this.items.iter().map(|item| Target::Item(source, item)));
            for line in &this.uses {
                let resolve = if line.name == "*" { Self::glob } else { Self::path };
                targets.extend(resolve(self, source, &line.path));
            }
            self.open.pop();
        }
        targets
    }
}

fn module_among(targets: &[Target]) -> Option<usize> {
    targets.iter().find_map(|target| match target {
        Target::Module(module) => Some(*module),
        _ => None,
    })
}

/// Every import between the files, or the paths and files that could not be placed.
pub(super) fn imports(sources: &Sources) -> Result<BTreeSet<Import<'_>>, Vec<String>> {
    let modules = modules(sources);
    let mut resolver = Resolver { modules: &modules, open: Vec::new() };
    let mut found = BTreeSet::new();
    let strays = sources.keys().filter(|file| modules.iter().all(|module| module.file != *file));
    let mut lost: Vec<_> = strays.map(|file| format!("{file} is in no module")).collect();
    for (index, module) in modules.iter().enumerate() {
        let from = module.file;
        let is_front = from == "lib.rs" || from.ends_with("/mod.rs");
        let uses = module.uses.iter().map(|line| (&line.path, line.name == "*", line.public));
        for (path, glob, public) in uses.chain(module.paths.iter().map(|path| (path, false, false)))
        {
            let targets =
                if glob { resolver.glob(index, path) } else { resolver.path(index, path) };
            if targets.is_empty() {
                lost.push(format!("{from}: cannot resolve {}", path.join("::")));
            }
            let may_point_back = module.only_in_tests || (is_front && public);
            for target in targets {
                if let Target::Item(owner, item) = target
                    && modules[owner].file != from
                {
                    found.insert(Import { from, to: modules[owner].file, item, may_point_back });
                }
            }
        }
    }
    if lost.is_empty() { Ok(found) } else { Err(lost) }
}

/// For each group of files that all reach each other, the imports within it, one pair of files a line.
pub(super) fn cycles(imports: &BTreeSet<Import>) -> Vec<String> {
    let mut edges = BTreeMap::<&str, BTreeMap<&str, Vec<&str>>>::new();
    for import in imports.iter().filter(|import| !import.may_point_back) {
        edges.entry(import.from).or_default().entry(import.to).or_default().push(import.item);
    }
    let reached_from = |start| {
        let (mut seen, mut open) = (BTreeSet::new(), vec![start]);
        while let Some(file) = open.pop() {
            let next = edges.get(file).into_iter().flat_map(BTreeMap::keys);
            open.extend(next.filter(|next| seen.insert(**next)));
        }
        seen
    };
    let reach: BTreeMap<_, _> = edges.keys().map(|file| (*file, reached_from(*file))).collect();
    let reaches = |from: &str, to: &str| reach.get(from).is_some_and(|seen| seen.contains(to));
    let mut groups = BTreeMap::<_, String>::new();
    for (from, targets) in &edges {
        for (to, items) in targets.iter().filter(|(to, _)| reaches(to, from)) {
            let first = reach[from].iter().find(|file| reaches(file, from));
            *groups.entry(first).or_default() += &format!("{from} -> {to}: {}\n", items.join(", "));
        }
    }
    groups.into_values().collect()
}
