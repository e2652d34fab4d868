//! JASS parsers nest at every `elseif`, and pjass gives up after some two thousand. So a long chain is cut into
//! pieces that stand one after another. The last `else` of each sets a flag that lets the next one run.

use senf_ir::{Block, Const, Function, LocalId, Program, Stmt, StmtKind, Ty};
use senf_source::name;

use crate::synthesis::{Synthesis, rewrite_functions, set_local};

const MAX_BRANCHES: usize = 256;

pub fn shorten(program: &mut Program) {
    rewrite_functions(program, |function| {
        if function.exprs.len() > MAX_BRANCHES {
            let mut body = std::mem::take(&mut function.body);
            shorten_block(function, &mut body);
            function.body = body;
        }
    });
}

fn shorten_block(function: &mut Function, block: &mut Block) {
    for index in (0..block.len()).rev() {
        let Some(end) = follow(function, &mut block[index]) else { continue };
        let flag = function.add_local(name!("isUndecided"), Ty::Bool);
        let mut rest = Some(cut(function, end, flag));
        let mut pieces = Block::new();
        while let Some(mut then) = rest {
            rest = last_link(function, &mut then)
                .and_then(|link| follow(function, link))
                .map(|end| cut(function, end, flag));
            then.insert(0, set_flag(function, flag, false));
            let condition = function.local(flag);
            pieces.push(Stmt::generated(StmtKind::If { condition, then, otherwise: Block::new() }));
        }
        block.splice(index + 1..index + 1, pieces);
        block.insert(index, set_flag(function, flag, false));
    }
}

/// The `else` block where a chain gets too long. Chains inside the branches before it are shortened on the way.
fn follow<'a>(function: &mut Function, mut link: &'a mut Stmt) -> Option<&'a mut Block> {
    let mut branches = 0;
    loop {
        let (inner, otherwise) = match &mut link.kind {
            StmtKind::If { then, otherwise, .. } => (then, Some(otherwise)),
            StmtKind::Loop(body) => (body, None),
            _ => return None,
        };
        shorten_block(function, inner);
        branches += 1;
        if branches == MAX_BRANCHES {
            return otherwise.filter(|rest| !rest.is_empty());
        }
        link = last_link(function, otherwise?)?;
    }
}

/// A chain goes on in the last statement of an `else` block. Those before it may be chains of their own.
fn last_link<'a>(function: &mut Function, otherwise: &'a mut Block) -> Option<&'a mut Stmt> {
    let last = otherwise.pop()?;
    shorten_block(function, otherwise);
    otherwise.push(last);
    otherwise.last_mut()
}

fn cut(function: &mut Function, end: &mut Block, flag: LocalId) -> Block {
    std::mem::replace(end, vec![set_flag(function, flag, true)])
}

fn set_flag(function: &mut Function, flag: LocalId, value: bool) -> Stmt {
    set_local(flag, function.constant(Const::Bool(value)))
}
