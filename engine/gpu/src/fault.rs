//! Failures on request, so that what follows a real one can be tested.

use std::{
    ops::RangeInclusive,
    sync::{Arc, Mutex},
};

use crate::{Error, Result, device::lock};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    /// An allocation finds no memory.
    Memory,
    /// A submission finds none.
    Submit,
    /// A submission loses the device.
    Loss,
}

/// The faults to come. Clones share them, and count together across devices.
#[derive(Clone, Debug, Default)]
pub struct Faults(Arc<Mutex<Vec<Planned>>>);

#[derive(Debug)]
struct Planned {
    fault: Fault,
    turns: RangeInclusive<u64>,
    /// The allocations or submissions so far.
    turn: u64,
}

impl Faults {
    /// Replaces them by a list such as `memory:3,submit:5,loss:40..`. Each number counts the
    /// allocations or the submissions from now on, and `..` takes in all later ones.
    pub fn plan(&self, list: &str) -> Result<()> {
        let planned = |item: &str| {
            Planned::parse(item).ok_or_else(|| {
                Error::Usage(format!(
                    "expected a fault such as memory:3, submit:5 or loss:40.., found \"{item}\""
                ))
            })
        };
        let items = list.split(',').filter(|item| !item.is_empty());
        *lock(&self.0) = items.map(planned).collect::<Result<_>>()?;
        Ok(())
    }

    /// Counts one chance for `fault`, and says whether it happens now.
    pub(crate) fn occurs(&self, fault: Fault) -> bool {
        let mut occurs = false;
        for planned in lock(&self.0).iter_mut().filter(|p| p.fault == fault) {
            planned.turn += 1;
            occurs |= planned.turns.contains(&planned.turn);
        }
        occurs
    }
}

impl Planned {
    fn parse(item: &str) -> Option<Self> {
        let (name, turns) = item.split_once(':')?;
        let fault = match name {
            "memory" => Fault::Memory,
            "submit" => Fault::Submit,
            "loss" => Fault::Loss,
            _ => return None,
        };
        let turns = match turns.strip_suffix("..") {
            Some(first) => first.parse().ok()?..=u64::MAX,
            None => turns.parse().ok().map(|only| only..=only)?,
        };
        Some(Self {
            fault,
            turns,
            turn: 0,
        })
    }
}
