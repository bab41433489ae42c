//! `versine gallery`

use std::path::Path;

use anyhow::Result;
use serde_json::{Value, json};

use crate::output::{print_json, print_table};
use crate::{GalleryScene, write_atomically};

#[derive(clap::Args)]
pub struct Args {
    /// The scene whose source or data file to print
    name: Option<String>,
    /// Print the list as JSON
    #[arg(long, conflicts_with = "name")]
    json: bool,
}

pub fn run(args: &Args, gallery: &[GalleryScene]) -> Result<()> {
    match &args.name {
        Some(name) => {
            let scene = GalleryScene::find(gallery, name.trim_start_matches("gallery:"))?;
            write_atomically(Path::new("-"), |out| out.write_all(scene.bytes))
        }
        None if args.json => print_json(
            &gallery
                .iter()
                .map(|scene| json!({"name": scene.name, "title": scene.title, "file": scene.file}))
                .collect::<Value>(),
        ),
        None => print_table(
            &gallery
                .iter()
                .map(|scene| vec![scene.name.to_owned(), scene.title.to_owned()])
                .collect::<Vec<_>>(),
            2,
        ),
    }
}
