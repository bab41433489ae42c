//! The settings of images.

use crate::settings::format::{Format, check_count, list, quoted};
use crate::settings::key::keys;
use crate::settings::parse::items;
use crate::{Filter, Key, Result};

pub(super) const KEYS: &[Key] = keys! {
    "filter" "NAME[=AMOUNT],..." "negative, edges, brightness, contrast, sharpen or blend, applied to images in order; repeats":
        filters, FilterChain;
};

/// Each flag adds to the chain, and `none` empties it.
struct FilterChain;

impl Format<Vec<Filter>> for FilterChain {
    fn parse(&self, text: &str) -> Result<Vec<Filter>> {
        items(text).map(str::parse).collect()
    }

    fn check(&self, chain: &Vec<Filter>) -> Result<()> {
        check_count(chain.len(), Filter::MOST, "filters")?;
        chain
            .iter()
            .try_for_each(|filter| filter.kind.limits().check(&filter.amount))
    }

    fn write(&self, chain: &Vec<Filter>) -> String {
        list(chain.iter().map(quoted))
    }

    fn combine(&self, earlier: &Vec<Filter>, given: Vec<Filter>) -> Vec<Filter> {
        if given.is_empty() {
            given
        } else {
            [&earlier[..], &given].concat()
        }
    }
}
