//! Where results go and in which format. A file appears whole or not at all.

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::options::{Look, Options};
use super::report::Reporter;
use super::{Outcome, wrong_call};
use crate::formats::Format;
use crate::render::{Backend, Block, Text, spreadsheet};

enum Sink {
    Direct(Box<dyn Write>),
    /// Renamed to the path once it is complete.
    Staged(NamedTempFile, PathBuf),
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Direct(writer) => writer.write(bytes),
            Self::Staged(file, _) => file.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::Direct(writer) => writer.flush(),
            Self::Staged(file, _) => file.flush(),
        }
    }
}

pub(super) struct Output<'a> {
    sink: BufWriter<Sink>,
    reporter: &'a Reporter,
    /// `None` for JSON.
    backend: Option<Backend>,
    /// The foreign format that the file's extension asks for, unless `--format` says otherwise.
    pub(super) file_format: Option<Format>,
    /// What waits for a backend that needs all blocks at once.
    pending: Vec<Block>,
    has_blocks: bool,
    is_blank: bool,
    is_watched: bool,
}

fn by_extension(path: &Path) -> (Option<Look>, Option<Format>) {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let look = match extension.as_str() {
        "json" | "jsonl" => Some(Look::Json),
        "md" | "markdown" => Some(Look::Markdown),
        "tex" => Some(Look::Latex),
        "dot" | "gv" => Some(Look::Dot),
        "svg" => Some(Look::Svg),
        _ => None,
    };
    (look, Format::of_extension(&extension))
}

fn open(path: &Path) -> io::Result<Sink> {
    let existing = path.metadata().ok();
    // A device or a pipe cannot be replaced by renaming.
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return Ok(Sink::Direct(Box::new(File::options().write(true).open(path)?)));
    }
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let create = |staged: &Path| File::create_new(staged);
    let file = tempfile::Builder::new()
        .prefix(".cykada")
        .make_in(path.parent().unwrap_or(&path), create)?;
    if let Some(metadata) = existing {
        file.as_file().set_permissions(metadata.permissions())?;
    }
    Ok(Sink::Staged(file, path))
}

impl<'a> Output<'a> {
    pub(super) fn new(options: &Options, reporter: &'a Reporter) -> Outcome<Self> {
        let path = options.output.as_deref().filter(|path| *path != Path::new("-"));
        let asked = options.format.or(options.json.then_some(Look::Json));
        let (implied, file_format) =
            path.filter(|_| asked.is_none()).map_or((None, None), by_extension);
        if let Some(extension) = path.and_then(Path::extension).filter(|own| {
            asked.is_none() && ["pdf", "png", "jpg", "html"].iter().any(|known| own == known)
        }) {
            return Err(wrong_call(
                format!("`.{}` files cannot be written", extension.display()),
                "write .svg, .tex, .dot or .md, and convert that",
            )
            .into());
        }
        let has_colour = path.is_none()
            && anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never;
        let backend = match asked.or(implied).unwrap_or(Look::Text) {
            Look::Text => Some(Backend::Terminal { has_colour }),
            Look::Json => None,
            Look::Markdown => Some(Backend::Markdown),
            Look::Latex => Some(Backend::Latex),
            Look::Dot => Some(Backend::Dot),
            Look::Svg => Some(Backend::Svg),
        };
        let sink = match path {
            Some(path) => open(path).map_err(|error| {
                wrong_call(
                    format!("cannot write `{}`: {}", path.display(), error.kind()),
                    "check the folder and its permissions",
                )
            })?,
            None if has_colour => Sink::Direct(Box::new(anstream::stdout())),
            None => Sink::Direct(Box::new(io::stdout())),
        };
        Ok(Self {
            sink: BufWriter::with_capacity(1 << 16, sink),
            reporter,
            backend,
            file_format,
            pending: Vec::new(),
            has_blocks: false,
            is_blank: true,
            is_watched: path.is_none() && io::stdout().is_terminal(),
        })
    }

    pub(super) fn is_json(&self) -> bool {
        self.backend.is_none()
    }

    pub(super) fn is_text(&self) -> bool {
        matches!(self.backend, Some(Backend::Terminal { .. }))
    }

    /// Whether a person is looking at it as it is written.
    pub(super) fn is_watched(&self) -> bool {
        self.is_watched
    }

    pub(super) fn draws(&self) -> bool {
        self.backend.is_some_and(Backend::draws)
    }

    pub(super) fn write(&mut self, text: &str) -> Outcome<()> {
        self.is_blank = false;
        Ok(self.sink.write_all(text.as_bytes())?)
    }

    /// Lets a reader see what has been written so far.
    pub(super) fn flush(&mut self) -> Outcome<()> {
        self.reporter.clear_progress();
        Ok(self.sink.flush()?)
    }

    /// One line of fields with tabs between them, or a row of a table in the other formats.
    pub(super) fn record(&mut self, fields: Vec<Text>) -> Outcome<()> {
        let Some(Backend::Terminal { has_colour }) = self.backend else {
            if !matches!(self.pending.last(), Some(Block::Table(_))) {
                self.pending.push(Block::Table(Default::default()));
            }
            if let Some(Block::Table(table)) = self.pending.last_mut() {
                table.push(fields);
            }
            return Ok(());
        };
        // A line with one field is a word of a list, which must read back as it is.
        let is_row = fields.len() > 1 && !self.is_watched;
        let cells = fields.into_iter().map(|own| if is_row { spreadsheet::cell(own) } else { own });
        let line = cells.map(|cell| cell.painted(has_colour)).collect::<Vec<_>>().join("\t");
        self.write(&(line + "\n"))
    }

    pub(super) fn blocks(&mut self, blocks: Vec<Block>) -> Outcome<()> {
        self.pending.extend(blocks);
        if self.backend.is_some_and(Backend::streams) { self.write_pending() } else { Ok(()) }
    }

    /// Writes the JSON line or the blocks, whichever is wanted.
    pub(super) fn either(
        &mut self,
        json: impl FnOnce() -> String,
        blocks: impl FnOnce() -> Vec<Block>,
    ) -> Outcome<()> {
        self.reporter.clear_progress();
        if self.is_json() { self.write(&json()) } else { self.blocks(blocks()) }
    }

    fn write_pending(&mut self) -> Outcome<()> {
        let Some(backend) = self.backend.filter(|_| !self.pending.is_empty()) else {
            return Ok(());
        };
        let text = backend.write(&std::mem::take(&mut self.pending))?;
        if std::mem::replace(&mut self.has_blocks, true) {
            self.write("\n")?;
        }
        self.reporter.clear_progress();
        self.write(&text)
    }

    pub(super) fn finish(mut self) -> Outcome<()> {
        if self.draws() && self.is_blank && self.pending.is_empty() {
            self.pending.push(Block::paragraph("The result is empty."));
        }
        self.write_pending()?;
        self.flush()?;
        if let Sink::Staged(file, path) = self.sink.into_parts().0 {
            file.persist(path).map_err(|error| error.error)?;
        }
        Ok(())
    }
}
