//! The settings of splines.

use crate::Key;
use crate::settings::format::Switch;
use crate::settings::key::keys;

pub(super) const KEYS: &[Key] = keys! {
    "control-net" "" "Draw the control points of splines and the lines between them":
        control_net, Switch;
};
