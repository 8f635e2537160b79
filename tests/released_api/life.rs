//! `reptil-life`.

use reptil_life::{Board, Error};

fn signatures() {
    let _: fn(&[u8]) -> Result<Board, Error> = Board::parse;
    let _: fn(&Board) -> String = Board::to_rle;
    let _: fn(&[u8]) -> Board = Board::from_bytes;
    let _: fn(&Board) -> Vec<u8> = Board::to_bytes;
    let _: fn(&Board, usize, usize) -> bool = Board::is_alive;
    let _: fn(&Board) -> u32 = Board::population;
    let _: usize = Board::WIDTH;
    let _: usize = Board::HEIGHT;
    let _: usize = Board::BYTES;
}

fn board_fields(it: Board) {
    let _: &bool = &it.wraps;
}

fn error_variants(it: Error) {
    match it {
        Error::NoPattern => {}
        Error::Text(a) => {
            let _: reptil_text::Error = a;
        }
        Error::Syntax { line, cause } => {
            let _: usize = line;
            let _: String = cause;
        }
        Error::TooLarge { width, height } => {
            let _: u64 = width;
            let _: u64 = height;
        }
        Error::Rule(a) => {
            let _: String = a;
        }
        _ => {}
    }
}
