//! The local player's camera, and stored setups. Assumed: it starts at the player's start location, and every move
//! is over at once.

use senf_vm::Handle;

use crate::Game;
use crate::natives::geometry::{Point, Rect};
use crate::text::Text;

/// The editor's defaults for each `camerafield`, and whether it is an angle.
const FIELDS: [(f32, bool); 11] = [
    (1650.0, false),
    (5000.0, false),
    (304.0, true),
    (70.0, true),
    (0.0, true),
    (90.0, true),
    (0.0, false),
    (100.0, false),
    (0.0, true),
    (0.0, true),
    (0.0, true),
];
const DISTANCE: Handle = Handle(0);
const ANGLE_OF_ATTACK: Handle = Handle(2);
const ROTATION: Handle = Handle(5);
const HEIGHT_OFFSET: Handle = Handle(6);

/// Assumed, as the editor has them by default: from the camera's bounds to the playable area's, sideways and upward.
const MARGINS: (f32, f32) = (512.0, 256.0);
/// Assumed: from the playable area to the world's edge.
const BORDER: f32 = 1024.0;
const EDGES: [&str; 4] = ["camera left", "camera bottom", "camera right", "camera top"];

natives! { game;
    local SetCameraPosition(x: real, y: real) => aim(game, game.map(), Point { x, y });
    local PanCameraTo(x: real, y: real) => aim(game, game.map(), Point { x, y });
    local PanCameraToTimed(x: real, y: real, _seconds: real) => aim(game, game.map(), Point { x, y });
    local PanCameraToWithZ(x: real, y: real, _z: real) => aim(game, game.map(), Point { x, y });
    local PanCameraToTimedWithZ(x: real, y: real, _z: real, _seconds: real) => aim(game, game.map(), Point { x, y });
    local GetCameraTargetPositionX() -> real => own_target(game).x;
    local GetCameraTargetPositionY() -> real => own_target(game).y;
    local GetCameraTargetPositionZ() -> real => own_height(game);
    local GetCameraTargetPositionLoc() -> location => { let target = own_target(game); game.create(target) };
    local GetCameraEyePositionX() -> real => eye(game).0.x;
    local GetCameraEyePositionY() -> real => eye(game).0.y;
    local GetCameraEyePositionZ() -> real => eye(game).1;
    local GetCameraEyePositionLoc() -> location => { let (eye, _) = eye(game); game.create(eye) };

    // Known: angles are set in degrees, and read back in radians.
    local GetCameraField(which: camerafield) -> real => own_field(game, which);
    local SetCameraField(which: camerafield, value: real, _seconds: real) =>
        game.set(game.map(), ("camera", which), value);
    local AdjustCameraField(which: camerafield, change: real, _seconds: real) => {
        let value = field(game, game.map(), which) + change;
        game.set(game.map(), ("camera", which), value);
    };
    local ResetToGameCamera(_seconds: real) =>
        (0..).zip(FIELDS).for_each(|(which, (value, _))| game.set(game.map(), ("camera", which), value));

    local SetCameraBounds(x1: real, y1: real, x2: real, y2: real, x3: real, y3: real, x4: real, y4: real) => {
        let (first, second) = (Rect::new(x1, y1, x2, y2), Rect::new(x3, y3, x4, y4));
        let (left, bottom) = (first.min.x.min(second.min.x), first.min.y.min(second.min.y));
        set_bounds(game, Rect::new(left, bottom, first.max.x.max(second.max.x), first.max.y.max(second.max.y)));
    };
    local GetCameraBoundMinX() -> real => bound(game, 0);
    local GetCameraBoundMinY() -> real => bound(game, 1);
    local GetCameraBoundMaxX() -> real => bound(game, 2);
    local GetCameraBoundMaxY() -> real => bound(game, 3);
    read GetCameraMargin(side: integer) -> real => if side < 2 { MARGINS.0 } else { MARGINS.1 };

    local CreateCameraSetup() -> camerasetup => game.create_plain("camerasetup");
    local CameraSetupGetField(setup: camerasetup, which: camerafield) -> real => field(game, setup, which);
    local CameraSetupSetField(setup: camerasetup, which: camerafield, value: real, _seconds: real) =>
        game.set(setup, ("camera", which), value);
    local CameraSetupSetDestPosition(setup: camerasetup, x: real, y: real, _seconds: real) =>
        aim(game, setup, Point { x, y });
    local CameraSetupGetDestPositionX(setup: camerasetup) -> real => target(game, setup, Point::default()).x;
    local CameraSetupGetDestPositionY(setup: camerasetup) -> real => target(game, setup, Point::default()).y;
    local CameraSetupGetDestPositionLoc(setup: camerasetup) -> location => {
        let target = target(game, setup, Point::default());
        game.create(target)
    };
    local BlzCameraSetupGetLabel(setup: camerasetup) -> string => game.get_or(setup, "label", Text::new(""));
    local BlzCameraSetupSetLabel(setup: camerasetup, label: string) => game.set(setup, "label", label);
    local CameraSetupApply(setup: camerasetup, pans: boolean, _is_timed: boolean) => apply(game, setup, pans);
    local CameraSetupApplyWithZ(setup: camerasetup, _z: real) => apply(game, setup, true);
    local CameraSetupApplyForceDuration(setup: camerasetup, pans: boolean, _seconds: real) => apply(game, setup, pans);
    local CameraSetupApplyForceDurationWithZ(setup: camerasetup, _z: real, _seconds: real) => apply(game, setup, true);
    local BlzCameraSetupApplyForceDurationSmooth(setup: camerasetup, pans: boolean, _seconds: real, _ease_in: real,
        _ease_out: real, _smoothness: real) => apply(game, setup, pans);
}

/// `camera` is a setup, or the map for the player's own.
fn aim(game: &mut Game<'_>, camera: Handle, target: Point) {
    game.set(camera, "camera x", target.x);
    game.set(camera, "camera y", target.y);
}

fn target(game: &mut Game<'_>, camera: Handle, unset: Point) -> Point {
    Point { x: game.get_or(camera, "camera x", unset.x), y: game.get_or(camera, "camera y", unset.y) }
}

fn field(game: &mut Game<'_>, camera: Handle, which: Handle) -> f32 {
    game.get_or(camera, ("camera", which), FIELDS.get(which.0 as usize).map_or(0.0, |&(value, _)| value))
}

fn own_target(game: &mut Game<'_>) -> Point {
    let index = game.get_or(game.local_player(), "start", -1);
    let start = crate::natives::map_setup::start_location(game, index);
    target(game, game.map(), start)
}

fn own_height(game: &mut Game<'_>) -> f32 {
    let target = own_target(game);
    game.height(target) + own_field(game, HEIGHT_OFFSET)
}

fn own_field(game: &mut Game<'_>, which: Handle) -> f32 {
    let value = field(game, game.map(), which);
    if FIELDS.get(which.0 as usize).is_some_and(|&(_, is_angle)| is_angle) { value.to_radians() } else { value }
}

/// Its place and its height.
fn eye(game: &mut Game<'_>) -> (Point, f32) {
    let [distance, pitch, yaw] = [DISTANCE, ANGLE_OF_ATTACK, ROTATION].map(|which| f64::from(own_field(game, which)));
    let (target, back) = (own_target(game), distance * pitch.cos());
    let place = Point { x: target.x - (back * yaw.cos()) as f32, y: target.y - (back * yaw.sin()) as f32 };
    (place, own_height(game) - (distance * pitch.sin()) as f32)
}

fn apply(game: &mut Game<'_>, setup: Handle, pans: bool) {
    if !game.check(setup) {
        return;
    }
    for which in (0..FIELDS.len() as u32).map(Handle) {
        let value = field(game, setup, which);
        game.set(game.map(), ("camera", which), value);
    }
    if pans {
        let target = target(game, setup, Point::default());
        aim(game, game.map(), target);
    }
}

fn edges(area: Rect) -> [f32; 4] {
    [area.min.x, area.min.y, area.max.x, area.max.y]
}

/// The editor's `main` starts with this call, which tells how large the world of a script without its map is.
fn set_bounds(game: &mut Game<'_>, bounds: Rect) {
    EDGES.into_iter().zip(edges(bounds)).for_each(|(edge, value)| game.set(game.map(), edge, value));
    if game.clock.now.0 == 0 {
        game.families.ground.bounds.get_or_insert(bounds.widened(MARGINS.0 + BORDER, MARGINS.1 + BORDER));
    }
}

fn bound(game: &mut Game<'_>, edge: usize) -> f32 {
    let unset = edges(game.bounds().widened(-MARGINS.0 - BORDER, -MARGINS.1 - BORDER));
    game.get_or(game.map(), EDGES[edge], unset[edge])
}
