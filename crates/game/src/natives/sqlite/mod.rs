//! SQLite for compile-time code. A statement runs to its end at its first step, and later steps walk its rows.

mod confinement;

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};

use rusqlite::Connection;
use rusqlite::types::Value as Cell;
use rustc_hash::FxHashMap;

use self::confinement::Budget;
use crate::text::Text;
use crate::{Game, Settings, codes};

natives! { game;
    build sqlite_open(path: string) -> integer => attempt(game, |sql, settings| sql.open(&path.lossy(), settings));
    build sqlite_close(database: integer) => attempt(game, |sql, _| {
        sql.statements.retain(|_, statement| statement.database != database);
        sql.connections.remove(&database).map(drop).ok_or_else(|| not_open(database))
    });
    build sqlite_exec(database: integer, text: string) =>
        attempt(game, |sql, _| Ok(connection(&sql.connections, database)?.execute_batch(&text.lossy())?));
    build sqlite_prepare(database: integer, text: string) -> integer =>
        attempt(game, |sql, _| sql.prepare(database, &text.lossy()));
    build sqlite_finalize(statement: integer) => attempt(game, |sql, _| {
        sql.statement(statement)?;
        sql.statements.remove(&statement);
        Ok(())
    });
    build sqlite_bind_int(statement: integer, index: integer, value: integer) =>
        bind(game, statement, index, value.into());
    build sqlite_bind_real(statement: integer, index: integer, value: real) =>
        bind(game, statement, index, Cell::Real(value.into()));
    build sqlite_bind_string(statement: integer, index: integer, value: string) =>
        bind(game, statement, index, if value.is_null() { Cell::Null } else { Cell::Text(value.lossy().into_owned()) });
    build sqlite_clear_bindings(statement: integer) => attempt(game, |sql, _| {
        sql.statement(statement)?.rewind().bindings.fill(Cell::Null);
        Ok(())
    });
    build sqlite_reset(statement: integer) =>
        attempt(game, |sql, _| sql.statement(statement).map(|it| _ = it.rewind()));
    build sqlite_step(statement: integer) -> boolean =>
        attempt(game, |sql, settings| sql.step(statement, settings.limits.memory));
    build sqlite_column_count(statement: integer) -> integer =>
        attempt(game, |sql, _| Ok(sql.statement(statement)?.columns as i32));
    build sqlite_column_is_null(statement: integer, index: integer) -> boolean =>
        column(game, statement, index, |cell| *cell == Cell::Null);
    build sqlite_column_int(statement: integer, index: integer) -> integer => column(game, statement, index, |cell| match *cell {
        Cell::Integer(value) => value as i32,
        _ => number(cell) as i32,
    });
    build sqlite_column_real(statement: integer, index: integer) -> real =>
        column(game, statement, index, |cell| number(cell) as f32);
    build sqlite_column_string(statement: integer, index: integer) -> string => column(game, statement, index, |cell| match cell {
        Cell::Null => Text::new(""),
        Cell::Integer(value) => Text::new(value.to_string()),
        Cell::Real(value) => Text::new(format!("{value:?}")),
        Cell::Text(text) => Text::new(text),
        Cell::Blob(bytes) => Text::new(bytes),
    });
}

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

/// A copy of the world starts with no database open, so that tests cannot disturb each other.
#[derive(Default)]
pub(crate) struct Databases(Mutex<Open>);

impl Clone for Databases {
    fn clone(&self) -> Self {
        Self::default()
    }
}

#[derive(Default)]
struct Open {
    connections: FxHashMap<i32, Connection>,
    statements: FxHashMap<i32, Statement>,
    last_id: i32,
    budget: Arc<Budget>,
}

struct Statement {
    database: i32,
    text: String,
    columns: usize,
    bindings: Vec<Cell>,
    /// The current row and those after it; `None` until the statement has run.
    rows: Option<VecDeque<Vec<Cell>>>,
}

impl Statement {
    fn rewind(&mut self) -> &mut Self {
        self.rows = None;
        self
    }
}

impl Open {
    fn open(&mut self, path: &str, settings: &Settings) -> Outcome<i32> {
        self.last_id += 1;
        self.connections.insert(self.last_id, confinement::open(path, settings, self.budget.clone())?);
        Ok(self.last_id)
    }

    fn prepare(&mut self, database: i32, text: &str) -> Outcome<i32> {
        let prepared = connection(&self.connections, database)?.prepare_cached(text)?;
        let (columns, bindings) = (prepared.column_count(), vec![Cell::Null; prepared.parameter_count()]);
        self.last_id += 1;
        self.statements
            .insert(self.last_id, Statement { database, text: text.to_owned(), columns, bindings, rows: None });
        Ok(self.last_id)
    }

    fn statement(&mut self, id: i32) -> Outcome<&mut Statement> {
        self.statements.get_mut(&id).ok_or_else(|| no_statement(id))
    }

    fn step(&mut self, id: i32, memory: usize) -> Outcome<bool> {
        let statement = self.statements.get_mut(&id).ok_or_else(|| no_statement(id))?;
        if let Some(rows) = &mut statement.rows {
            rows.pop_front();
            return Ok(!rows.is_empty());
        }
        let mut prepared = connection(&self.connections, statement.database)?.prepare_cached(&statement.text)?;
        let mut results = prepared.query(rusqlite::params_from_iter(&statement.bindings))?;
        let (mut rows, mut bytes) = (VecDeque::new(), 0);
        while let Some(row) = results.next()? {
            let cells = (0..statement.columns).map(|index| row.get(index)).collect::<Result<Vec<Cell>, _>>()?;
            bytes += cells.iter().map(bytes_of).sum::<usize>();
            if bytes > memory {
                return Err(format!("the result takes more than {} MiB", memory >> 20).into());
            }
            rows.push_back(cells);
        }
        Ok(!statement.rows.insert(rows).is_empty())
    }
}

/// An error ends the run.
fn attempt<T: Default>(game: &mut Game<'_>, action: impl FnOnce(&mut Open, &Settings) -> Outcome<T>) -> T {
    let world = &mut *game.world;
    let open = world.families.databases.0.get_mut().unwrap_or_else(PoisonError::into_inner);
    let result = action(open, &world.settings);
    let steps = open.budget.take_steps();
    if !game.engine.spend_steps(steps) {
        game.die(senf_vm::Fault::OutOfSteps);
    }
    result.unwrap_or_else(|error| {
        game.abort(&codes::SQL_ERROR, format!("`{}` failed: {error}", game.native));
        T::default()
    })
}

fn connection(connections: &FxHashMap<i32, Connection>, id: i32) -> Outcome<&Connection> {
    connections.get(&id).ok_or_else(|| not_open(id))
}

fn not_open(id: i32) -> Box<dyn std::error::Error> {
    format!("{id} is no open database").into()
}

fn no_statement(id: i32) -> Box<dyn std::error::Error> {
    format!("{id} is no prepared statement").into()
}

fn bind(game: &mut Game<'_>, statement: i32, index: i32, value: Cell) {
    attempt(game, |sql, _| {
        let binding = sql.statement(statement)?.rewind().bindings.get_mut((index as usize).wrapping_sub(1));
        *binding.ok_or_else(|| format!("the statement has no parameter {index}; they count from 1"))? = value;
        Ok(())
    });
}

fn column<T: Default>(game: &mut Game<'_>, statement: i32, index: i32, read: impl FnOnce(&Cell) -> T) -> T {
    attempt(game, |sql, _| {
        let row = sql.statement(statement)?.rows.as_ref().and_then(VecDeque::front).ok_or("there is no current row")?;
        Ok(read(row.get(index as usize).ok_or_else(|| format!("the row has no column {index}; they count from 0"))?))
    })
}

fn number(cell: &Cell) -> f64 {
    match cell {
        Cell::Integer(value) => *value as f64,
        Cell::Real(value) => *value,
        Cell::Text(text) => text.trim().parse().unwrap_or(0.0),
        Cell::Null | Cell::Blob(_) => 0.0,
    }
}

fn bytes_of(cell: &Cell) -> usize {
    let outside = match cell {
        Cell::Text(text) => text.len(),
        Cell::Blob(bytes) => bytes.len(),
        Cell::Null | Cell::Integer(_) | Cell::Real(_) => 0,
    };
    2 * size_of::<Cell>() + outside
}
