//! Where the bytes of a result go. A file appears whole or not at all.

use std::fs::File;
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

/// As many links in a row as Linux follows.
const MAX_LINKS: usize = 40;

pub(super) enum Sink {
    Direct(Box<dyn Write>),
    /// The content waits in a file with no name, which no interruption can leave behind.
    Staged {
        content: File,
        path: PathBuf,
    },
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Direct(writer) => writer.write(bytes),
            Self::Staged { content, .. } => content.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::Direct(writer) => writer.flush(),
            Self::Staged { content, .. } => content.flush(),
        }
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

/// The number of the open file that `path` stands for, as `/dev/fd/1` does.
fn descriptor(path: &Path) -> Option<u32> {
    let folder = folder_of(path).canonicalize().ok()?;
    if folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd") {
        return path.file_name()?.to_str()?.parse().ok();
    }
    None
}

impl Sink {
    pub(super) fn open(given: &Path) -> io::Result<Self> {
        if given.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        // Links are followed by hand, since their target need not exist yet.
        let mut path = std::path::absolute(given)?;
        for _ in 0..MAX_LINKS {
            let writer: Box<dyn Write> = match descriptor(&path) {
                Some(1) => Box::new(io::stdout()),
                Some(2) => Box::new(io::stderr()),
                Some(_) => Box::new(File::options().append(true).open(&path)?),
                None if path.is_symlink() => {
                    path = folder_of(&path).join(path.read_link()?);
                    continue;
                }
                // A device or a pipe cannot be replaced by renaming.
                None if path.exists() && !path.is_file() => {
                    Box::new(File::options().write(true).open(&path)?)
                }
                None => {
                    let content = tempfile::tempfile_in(folder_of(&path))?;
                    return Ok(Self::Staged { content, path });
                }
            };
            return Ok(Self::Direct(writer));
        }
        Err(io::Error::other("its links run in a circle"))
    }

    /// Puts a staged file in its place.
    pub(super) fn commit(self) -> io::Result<()> {
        let Self::Staged { mut content, path } = self else { return Ok(()) };
        let create = |staged: &Path| File::create_new(staged);
        let mut named =
            tempfile::Builder::new().prefix(".cykada").make_in(folder_of(&path), create)?;
        if let Ok(existing) = path.metadata() {
            named.as_file().set_permissions(existing.permissions())?;
        }
        content.rewind()?;
        io::copy(&mut content, named.as_file_mut())?;
        named.persist(path).map(drop).map_err(|error| error.error)
    }
}
