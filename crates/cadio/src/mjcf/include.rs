use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::limits::{self, Budget};
use crate::xml::{self, Node};
use crate::{Error, Source};

struct Loader {
    main_folder: PathBuf,
    seen: HashSet<PathBuf>,
    budget: Budget,
}

impl Loader {
    /// Replaces each `<include>` below `node` by the children of its file's root.
    fn expand(&mut self, node: &mut Node, folder: &Path, (nesting, files): (usize, usize)) -> Result<(), Error> {
        if nesting > limits::NESTING || files > limits::LINK_DEPTH {
            return Err(node.error(format!(
                "elements are nested more than {} deep, or includes more than {}",
                limits::NESTING,
                limits::LINK_DEPTH
            )));
        }
        for mut child in std::mem::take(&mut node.children) {
            if child.tag != "include" {
                self.expand(&mut child, folder, (nesting + 1, files))?;
                node.children.push(child);
                continue;
            }
            let file = child.get("file").ok_or_else(|| child.error("<include> has no `file`"))?;
            let source = Source::linked(&self.main_folder, file)
                .transpose()
                .or_else(|| Source::linked(folder, file).transpose());
            let source = source.ok_or_else(|| child.error(format!("the included file {file} is missing")))??;
            if !self.seen.insert(source.identity()) {
                return Err(child.error(format!("{file} is included twice, or the includes form a cycle")));
            }
            self.budget.spend(source.bytes.len()).map_err(|message| child.error(message))?;
            let mut root = xml::parse(&source.name, &source.bytes)?;
            self.expand(&mut root, &source.folder(), (nesting, files + 1))?;
            node.children.extend(root.children);
        }
        Ok(())
    }
}

/// The model as one tree.
pub(super) fn load(source: &Source) -> Result<Node, Error> {
    let mut root = xml::parse(&source.name, &source.bytes)?;
    Loader { main_folder: source.folder(), seen: [source.identity()].into(), budget: Budget::new() }.expand(
        &mut root,
        &source.folder(),
        (0, 0),
    )?;
    Ok(root)
}
