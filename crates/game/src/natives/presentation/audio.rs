//! Sound and music.

without_effect! { local;
    NewSoundEnvironment(environment_name: string);
    SetSoundParamsFromLabel(sound: sound, sound_label: string);
    SetSoundDistanceCutoff(sound: sound, cutoff: real);
    SetSoundChannel(sound: sound, channel: integer);
    SetSoundVolume(sound: sound, volume: integer);
    SetSoundPitch(sound: sound, pitch: real);
    SetSoundPlayPosition(sound: sound, milliseconds: integer);
    SetSoundDistances(sound: sound, min_dist: real, max_dist: real);
    SetSoundConeAngles(sound: sound, inside: real, outside: real, outside_volume: integer);
    SetSoundConeOrientation(sound: sound, x: real, y: real, z: real);
    SetSoundPosition(sound: sound, x: real, y: real, z: real);
    SetSoundVelocity(sound: sound, x: real, y: real, z: real);
    AttachSoundToUnit(sound: sound, unit: unit);
    KillSoundWhenDone(sound: sound);
    RegisterStackedSound(sound: sound, by_position: boolean, rectwidth: real, rectheight: real);
    UnregisterStackedSound(sound: sound, by_position: boolean, rectwidth: real, rectheight: real);
    VolumeGroupSetVolume(group: volumegroup, scale: real);
    VolumeGroupReset();
    SetCinematicAudio(cinematic_audio: boolean);

    SetMapMusic(music_name: string, random: boolean, index: integer);
    ClearMapMusic();
    PlayMusic(music_name: string);
    PlayMusicEx(music_name: string, frommsecs: integer, fadeinmsecs: integer);
    StopMusic(fade_out: boolean);
    ResumeMusic();
    PlayThematicMusic(music_file_name: string);
    PlayThematicMusicEx(music_file_name: string, frommsecs: integer);
    EndThematicMusic();
    SetMusicVolume(volume: integer);
    SetMusicPlayPosition(milliseconds: integer);
    SetThematicMusicVolume(volume: integer);
    SetThematicMusicPlayPosition(milliseconds: integer);
}
