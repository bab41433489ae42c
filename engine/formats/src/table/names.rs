//! What the name of a column means.

/// Each role, with the other names that it goes by.
const ROLES: [(&str, &str); 15] = [
    (
        "x",
        "posx xpos positionx coordx xcoord xcoordinate points0 easting east lon long longitude",
    ),
    (
        "y",
        "posy ypos positiony coordy ycoord ycoordinate points1 northing north lat latitude",
    ),
    (
        "z",
        "posz zpos positionz coordz zcoord zcoordinate points2 elevation elev height altitude alt",
    ),
    ("u", "vx ux velx velocityx xvelocity velocityu velocity0 u0"),
    ("v", "vy uy vely velocityy yvelocity velocityv velocity1 u1"),
    ("w", "vz uz velz velocityz zvelocity velocityw velocity2 u2"),
    ("red", "r diffusered"),
    ("green", "g diffusegreen"),
    ("blue", "b diffuseblue"),
    ("ox", "originx"),
    ("oy", "originy"),
    ("oz", "originz"),
    ("dx", "directionx dirx"),
    ("dy", "directiony diry"),
    ("dz", "directionz dirz"),
];

/// The letters and digits in lower case, without a unit: `Pos_X [mm]` gives `posx`.
pub(crate) fn key(name: &str) -> String {
    let bare = name.split(['[', '(']).next().unwrap_or_default();
    let letters = bare.chars().filter(|letter| letter.is_alphanumeric());
    letters.flat_map(char::to_lowercase).collect()
}

/// The role that a name has, such as `x` for `Easting`.
pub(crate) fn role(name: &str) -> Option<&'static str> {
    let key = key(name);
    let fits = |(role, others): &&(&str, &str)| {
        *role == key || others.split(' ').any(|other| other == key)
    };
    ROLES.iter().find(fits).map(|entry| entry.0)
}

/// The places of the names that equal `wanted`, or else of those that have it as their role.
pub(crate) fn matches(names: &[String], wanted: &str) -> Vec<usize> {
    let places = |fits: &dyn Fn(&str) -> bool| -> Vec<usize> {
        (0..names.len()).filter(|&k| fits(&names[k])).collect()
    };
    let wanted_key = key(wanted);
    let exact = places(&|name| key(name) == wanted_key);
    if exact.is_empty() {
        places(&|name| role(name) == Some(wanted))
    } else {
        exact
    }
}
