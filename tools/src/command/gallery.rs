//! `versine gallery`

use anyhow::Result;
use serde_json::{Value, json};

use crate::GalleryScene;
use crate::output::{print, print_json, print_table};

#[derive(clap::Args)]
pub struct Args {
    /// The scene whose source to print
    name: Option<String>,
    /// Print the list as JSON
    #[arg(long, conflicts_with = "name")]
    json: bool,
}

pub fn run(args: &Args, gallery: &[GalleryScene]) -> Result<()> {
    match &args.name {
        Some(name) => print(
            GalleryScene::find(gallery, name.trim_start_matches("gallery:"))?
                .source
                .trim_end(),
        ),
        None if args.json => print_json(
            &gallery
                .iter()
                .map(|scene| json!({"name": scene.name, "title": scene.title}))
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
