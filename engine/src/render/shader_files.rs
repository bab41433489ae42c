//! The GLSL that pipelines are built from: the built-in files, and a user's copies of them.

use std::collections::BTreeMap;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use versine_formats::decode_text;
use versine_gpu::{Shader, Stage};

use super::pipelines::Generated;
use crate::{Error, Result};

const STAGES: [(&str, Stage); 8] = [
    ("vert", Stage::Vertex),
    ("tesc", Stage::TessControl),
    ("tese", Stage::TessEvaluation),
    ("geom", Stage::Geometry),
    ("task", Stage::Task),
    ("mesh", Stage::Mesh),
    ("frag", Stage::Fragment),
    ("comp", Stage::Compute),
];
const MOST_BYTES: u64 = 1 << 24;
/// The built-in files lie no deeper in their folder.
const DEEPEST: usize = 2;

/// Texts that stand in for built-in shader files. By default there are none. Clones are cheap.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ShaderFiles(Arc<BTreeMap<String, String>>);

impl ShaderFiles {
    /// Reads the GLSL in a folder. A file replaces the built-in one of the same path, such as
    /// `parametric/shade.frag`, or the only one of its name. Any other has to be included by one that does.
    pub fn read(folder: &Path) -> Result<Self> {
        let mut files = BTreeMap::new();
        for (name, path) in glsl_in(folder, "", DEEPEST)? {
            let built_in = || versine_shaders::FILES.iter().map(|&(own, _)| own);
            let alike: Vec<&str> = built_in()
                .filter(|own| own.ends_with(&format!("/{name}")))
                .collect();
            let name = match alike[..] {
                [only] => only.to_owned(),
                [_, ..] if versine_shaders::source(&name).is_none() => {
                    return Err(Error::Invalid(format!(
                        "{} could replace {}; give it one of those paths",
                        path.display(),
                        alike.join(" or ")
                    )));
                }
                _ => name,
            };
            if files.insert(name.clone(), text_of(&path)?).is_some() {
                return Err(Error::Invalid(format!(
                    "{} holds two copies of {name}",
                    folder.display()
                )));
            }
        }
        let is_used = |name: &&String| {
            versine_shaders::source(name).is_some()
                || files
                    .values()
                    .any(|text| text.contains(&format!("\"{name}\"")))
        };
        match files.keys().find(|name| !is_used(name)) {
            Some(name) => Err(Error::unknown(
                "shader file",
                name,
                versine_shaders::FILES.iter().map(|&(own, _)| own),
            )),
            None => Ok(Self(Arc::new(files))),
        }
    }

    /// The path and the text of each built-in file.
    pub fn built_in() -> &'static [(&'static str, &'static str)] {
        versine_shaders::FILES
    }

    /// Whether the file of this path is a user's.
    pub fn replaces(&self, file: &str) -> bool {
        self.0.contains_key(file)
    }

    pub(crate) fn with(&self, file: &str, text: &str) -> Self {
        let mut files = BTreeMap::clone(&self.0);
        files.insert(file.to_owned(), text.to_owned());
        Self(Arc::new(files))
    }

    pub(crate) fn compile(&self, file: &str, generated: &Generated) -> Result<Shader> {
        self.through(file, generated, |stage, source, defines, include| {
            versine_gpu::compile(stage, file, source, defines, include)
        })
    }

    /// What [`ShaderFiles::compile`] compiles, with `#line` directives.
    pub(crate) fn preprocess(&self, file: &str, generated: &Generated) -> Result<String> {
        self.through(file, generated, |stage, source, defines, include| {
            versine_gpu::preprocess(stage, file, source, defines, include)
        })
    }

    /// What an `#include` of this path reads.
    pub(crate) fn text<'a>(&'a self, path: &str, generated: &'a Generated) -> Option<&'a str> {
        match path {
            "generated" => Some(&generated.code),
            path => (self.0.get(path).map(String::as_str)).or(versine_shaders::source(path)),
        }
    }

    fn through<T>(
        &self,
        file: &str,
        generated: &Generated,
        run: impl FnOnce(
            Stage,
            &str,
            &[(&str, &str)],
            &dyn Fn(&str) -> Option<String>,
        ) -> versine_gpu::Result<T>,
    ) -> Result<T> {
        let text = |path: &str| self.text(path, generated);
        let missing = || Error::Device(format!("the shader {file} is missing"));
        let (stage, source) = stage_of(file).zip(text(file)).ok_or_else(missing)?;
        let defines = generated
            .defines
            .iter()
            .map(|(name, value)| (*name, value.as_str()));
        let include = |path: &str| text(path).map(str::to_owned);
        Ok(run(stage, source, &Vec::from_iter(defines), &include)?)
    }
}

pub(crate) fn stage_of(file: &str) -> Option<Stage> {
    let extension = file.rsplit('.').next()?;
    STAGES
        .iter()
        .find(|(own, _)| *own == extension)
        .map(|&(_, stage)| stage)
}

/// Each with its path from the top folder. What editors leave beside a file is hidden, or has another extension.
fn glsl_in(folder: &Path, prefix: &str, depth: usize) -> Result<Vec<(String, PathBuf)>> {
    let unread = |cause| Error::Read {
        path: folder.to_owned(),
        cause,
    };
    let mut found = Vec::new();
    for entry in folder.read_dir().map_err(unread)? {
        let entry = entry.map_err(unread)?;
        let (name, path) = (
            entry.file_name().to_string_lossy().into_owned(),
            entry.path(),
        );
        if name.starts_with('.') {
        } else if path.is_dir() && depth > 0 {
            found.extend(glsl_in(&path, &format!("{prefix}{name}/"), depth - 1)?);
        } else if path.is_file()
            && name.contains('.')
            && (name.ends_with(".glsl") || stage_of(&name).is_some())
        {
            found.push((format!("{prefix}{name}"), path));
        }
    }
    Ok(found)
}

fn text_of(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path)
        .and_then(|file| file.take(MOST_BYTES + 1).read_to_end(&mut bytes));
    read.map_err(|cause| Error::Read {
        path: path.to_owned(),
        cause,
    })?;
    if bytes.len() as u64 > MOST_BYTES {
        return Err(Error::Invalid(format!(
            "{} is longer than the limit of {MOST_BYTES} bytes",
            path.display()
        )));
    }
    Ok(decode_text(&bytes).into_owned())
}
