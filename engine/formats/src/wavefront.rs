//! What the two readers of Wavefront OBJ, for polygons and for splines, agree on.

use crate::text::Word;

const HARMLESS: &str = "vt vn vp vc o g s mg usemtl mtllib usemap maplib ctech stech lod bevel \
                        c_interp d_interp shadow_obj trace_obj bmat step con sp";

/// Whether a reader that has no use for this statement may pass over it without a warning.
pub(crate) fn is_harmless(keyword: Word) -> bool {
    HARMLESS.split(' ').any(|name| keyword.is(name))
}
