//! What a session tells the simulated game before its program runs there.

use std::path::PathBuf;

use chrono::{DateTime, Local};
use senf_game::{Limits, Mode, Settings, SqlAccess};

use crate::{ScriptOptions, Session};

impl Session {
    pub fn game_settings(&self, mode: Mode, options: &ScriptOptions) -> Settings {
        let common = Settings { patch: self.patch, library_files: self.foreign_files.clone(), ..Settings::new(mode) };
        if mode == Mode::Run {
            return Settings { op_limit: self.patch.op_limit(), ..common };
        }
        let root = self.project.as_ref().map_or_else(|| PathBuf::from("."), |project| project.root.clone());
        Settings {
            limits: Limits { steps: options.budget.steps, memory: options.budget.memory, ..common.limits },
            map_name: options.map_name.clone(),
            build_date: build_date(),
            production: options.is_production,
            sql: SqlAccess { root: Some(root), allowed: options.budget.allowed_paths.clone() },
            ..common
        }
    }
}

/// The local time, or for a reproducible build `SOURCE_DATE_EPOCH` in UTC.
fn build_date() -> String {
    let epoch = std::env::var("SOURCE_DATE_EPOCH").ok().and_then(|seconds| seconds.trim().parse().ok());
    let fixed = epoch.and_then(|seconds| DateTime::from_timestamp(seconds, 0)).map(|time| time.naive_utc());
    fixed.unwrap_or_else(|| Local::now().naive_local()).format("%Y-%m-%dT%H:%M").to_string()
}
