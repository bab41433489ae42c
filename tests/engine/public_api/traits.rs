//! The traits of every public type. `choices` has those of the enums with `ALL`.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;

use serde::Serialize;
use versine_engine::*;

macro_rules! implement {
    ([$($type:ty),+]: $($bounds:tt)+) => {
        const _: () = {
            const fn has<T: $($bounds)+>() {}
            $(has::<$type>();)+
        };
    };
}

/// What all plain data has.
trait Data: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static {}
impl<T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static> Data for T {}

implement!([Renderer]: Send + Unpin + 'static);
implement!([Plot]: Send + Sync + Unpin + 'static);
implement!([Scene]: Clone + Debug + Send + Sync + Unpin + 'static);
implement!([Error]: std::error::Error + Send + Sync + Unpin + 'static);
implement!([SourceErrors]: Data + Display);
implement!([Key]: Data + Copy);

implement!([Slider]: Data + PartialEq);
implement!([Image]: Data + Eq);
implement!([Coloring]: Data + Eq + Hash);
implement!([DeviceOptions]: Data + Eq + Default);
implement!([FrameStats]: Data + PartialEq + Serialize);
implement!([Mesh, Settings, MeshSettings, VolumeSettings, FlowSettings]: Data + PartialEq + Default);

implement!([Camera, MeshVertex, Hit, Light, TransferPoint, CuttingPlane]: Data + Copy + PartialEq);
implement!([SurfacePoint, CriticalPoint]: Data + Copy + PartialEq + Serialize);
implement!([MeasuredError]: Data + Copy + PartialEq + Default + Serialize);
implement!([PlotKind]: Data + Copy + Eq);
implement!([CriticalKind]: Data + Copy + Eq + Serialize);
implement!([Culling, Reductions]: Data + Copy + Eq + Default);
implement!([Color]: Data + Copy + Eq + Hash + Display + FromStr<Err = Error>);
implement!([Filter]: Data + Copy + PartialEq + Display + FromStr<Err = Error> + From<FilterKind>);
