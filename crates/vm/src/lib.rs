//! A typed register machine that runs IR and counts the game's operations.
