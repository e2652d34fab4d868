//! What compile-time code can ask about the build, and how it stops one.

use crate::text::Text;
use crate::{Mode, codes};

natives! { game;
    build compileError(reason: string) => game.abort(&codes::COMPILE_ERROR, reason.lossy().into_owned());
    build getMapName() -> string => Text::new(&game.settings.map_name);
    build getBuildDate() -> string => Text::new(&game.settings.build_date);
    build isProductionBuild() -> boolean => game.settings.production && game.settings.mode != Mode::Test;
}
