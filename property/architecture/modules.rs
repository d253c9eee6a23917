//! The modules of a crate: what each defines, and the paths that it writes.

use std::collections::BTreeMap;

use super::tokens::{is_word, tokens};

/// The text of each file, by its path under `src/`.
pub(super) type Sources = BTreeMap<String, String>;

const ITEMS: [&str; 8] = ["fn", "struct", "enum", "union", "trait", "type", "const", "static"];

/// One leaf of a `use` tree.
pub(super) struct Use<'a> {
    /// The name that it binds, or `*`.
    pub(super) name: &'a str,
    pub(super) path: Vec<&'a str>,
    pub(super) public: bool,
}

/// A file, or an inline module of one. Modules name each other by their place in the list.
#[derive(Default)]
pub(super) struct Module<'a> {
    pub(super) file: &'a str,
    pub(super) parent: Option<usize>,
    pub(super) children: Vec<(&'a str, usize)>,
    pub(super) only_in_tests: bool,
    pub(super) items: Vec<&'a str>,
    /// Those inside functions too, as if they held for the whole module.
    pub(super) uses: Vec<Use<'a>>,
    /// Every path in its code, lone names among them.
    pub(super) paths: Vec<Vec<&'a str>>,
}

/// The modules reached from `lib.rs`, which is the first.
pub(super) fn modules(sources: &Sources) -> Vec<Module<'_>> {
    let mut reader = Reader { sources, modules: vec![Module::default()] };
    reader.file(0, "", &["lib.rs".into()]);
    reader.modules
}

struct Reader<'a> {
    sources: &'a Sources,
    modules: Vec<Module<'a>>,
}

impl<'a> Reader<'a> {
    fn file(&mut self, module: usize, folder: &str, names: &[String]) {
        let found = names.iter().find_map(|name| self.sources.get_key_value(name));
        let (file, text) = found.unwrap_or_else(|| panic!("there is none of {names:?}"));
        self.modules[module].file = file;
        self.body(module, folder, &mut tokens(text).as_slice());
    }

    /// Reads to the end of a file, or past the brace that closes an inline module.
    fn body(&mut self, module: usize, folder: &str, code: &mut &[&'a str]) {
        // `head` is the item so far: its attributes, its visibility and so on.
        let (mut depth, mut head) = (0, Vec::new());
        while let Some(token) = code.split_off_first().copied() {
            let next = code.first().copied().unwrap_or_default();
            let this = &mut self.modules[module];
            match token {
                "}" if depth == 0 => return,
                "{" => depth += 1,
                "}" => depth -= 1,
                "use" if next != "<" => use_tree(code, &[], head.contains(&"pub"), &mut this.uses),
                "pub" if next == "(" => while code.split_off_first() != Some(&")") {},
                "mod" => self.child(module, folder, &head, code),
                _ if ITEMS.contains(&token) && depth == 0 && is_word(next) => this.items.push(next),
                _ if is_word(token) && !matches!(head[..], [.., "::"]) => {
                    let mut path = vec![token];
                    while let ["::", name, rest @ ..] = *code
                        && is_word(name)
                    {
                        path.push(name);
                        *code = rest;
                    }
                    let member = matches!(head[..], [.., before, "."] if before != ".");
                    this.paths.extend((!member).then_some(path));
                }
                _ => {}
            }
            head.push(token);
            if matches!(token, ";" | "{" | "}" | "mod") {
                head.clear();
            }
        }
    }

    fn child(&mut self, parent: usize, folder: &str, head: &[&str], code: &mut &[&'a str]) {
        let (name, inline) = (code[0], code[1] == "{");
        *code = &code[2..];
        let says = |words: &[&str]| head.windows(words.len()).any(|window| window == words);
        let only_in_tests = self.modules[parent].only_in_tests
            || says(&["cfg", "(", "test", ")"])
            || says(&["cfg", "(", "all", "(", "test", ","]);
        if says(&["[", "path", "="]) {
            assert!(only_in_tests, "only tests may lie elsewhere than their name says: {name}");
            return;
        }
        let (child, file) = (self.modules.len(), self.modules[parent].file);
        self.modules[parent].children.push((name, child));
        self.modules.push(Module {
            file,
            parent: Some(parent),
            only_in_tests,
            ..Module::default()
        });
        let inner = format!("{folder}{name}/");
        if inline {
            self.body(child, &inner, code);
        } else {
            self.file(child, &inner, &[format!("{folder}{name}.rs"), format!("{inner}mod.rs")]);
        }
    }
}

/// Reads one `use` tree, up to the `;`, `,` or `}` after it.
fn use_tree<'a>(code: &mut &[&'a str], prefix: &[&'a str], public: bool, uses: &mut Vec<Use<'a>>) {
    let (mut path, mut alias) = (prefix.to_vec(), None);
    while !matches!(code[0], ";" | "," | "}") {
        match *code.split_off_first().unwrap() {
            "{" => {
                while code[0] != "}" {
                    use_tree(code, &path, public, uses);
                    *code = code.strip_prefix(&[","]).unwrap_or(code);
                }
                *code = &code[1..];
                return;
            }
            "*" => alias = Some("*"),
            "as" => alias = code.split_off_first().copied(),
            "::" => {}
            "self" if !path.is_empty() => {}
            name => path.push(name),
        }
    }
    uses.push(Use { name: alias.unwrap_or(path[path.len() - 1]), path, public });
}
