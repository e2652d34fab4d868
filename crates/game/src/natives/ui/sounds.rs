//! Sounds. No file is read, so a sound lasts as long as the script says. None is ever destroyed.

use senf_vm::Handle;

use crate::Game;

natives! { game;
    local CreateSound(_file: string, loops: boolean, _is_3d: boolean, _stops_far_away: boolean, _fade_in: integer,
        _fade_out: integer, _room: string) -> sound => create(game, loops);
    local CreateSoundFilenameWithLabel(_file: string, loops: boolean, _is_3d: boolean, _stops_far_away: boolean,
        _fade_in: integer, _fade_out: integer, _label: string) -> sound => create(game, loops);
    local CreateSoundFromLabel(_label: string, loops: boolean, _is_3d: boolean, _stops_far_away: boolean, _fade_in: integer,
        _fade_out: integer) -> sound => create(game, loops);
    local CreateMIDISound(_label: string, _fade_in: integer, _fade_out: integer) -> sound => create(game, true);
    local SetSoundDuration(sound: sound, milliseconds: integer) => game.set(sound, "duration", milliseconds);
    local GetSoundDuration(sound: sound) -> integer => game.get(sound, "duration");
    local GetSoundFileDuration(_file: string) -> integer => 0;
    local StartSound(sound: sound) => start(game, sound);
    local StartSoundEx(sound: sound, _fades_in: boolean) => start(game, sound);
    local StopSound(sound: sound, _is_killed: boolean, _fades_out: boolean) => game.set(sound, "ends at", 0.0);
    local GetSoundIsPlaying(sound: sound) -> boolean => game.get::<f32>(sound, "ends at") > game.seconds() as f32;
    local GetSoundIsLoading(_sound: sound) -> boolean => false;
    local GetDialogueSpeakerNameKey(sound: sound) -> string => game.get(sound, "speaker");
    local SetDialogueSpeakerNameKey(sound: sound, key: string) -> boolean =>
        { game.set(sound, "speaker", key); !sound.is_null() };
    local GetDialogueTextKey(sound: sound) -> string => game.get(sound, "text");
    local SetDialogueTextKey(sound: sound, key: string) -> boolean =>
        { game.set(sound, "text", key); !sound.is_null() };
    local SetSoundFacialAnimationLabel(sound: sound, _label: string) -> boolean => game.check(sound);
    local SetSoundFacialAnimationGroupLabel(sound: sound, _label: string) -> boolean => game.check(sound);
    local SetSoundFacialAnimationSetFilepath(sound: sound, _path: string) -> boolean => game.check(sound);
}

fn create(game: &mut Game<'_>, loops: bool) -> Handle {
    let sound = game.create_plain("sound");
    game.set(sound, "loops", loops);
    sound
}

fn start(game: &mut Game<'_>, sound: Handle) {
    let length = if game.get(sound, "loops") { f32::INFINITY } else { game.get::<f32>(sound, "duration") / 1000.0 };
    game.set(sound, "ends at", game.seconds() as f32 + length);
}
