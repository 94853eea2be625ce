//! Writing a run folder: one writer at a time, and only whole rows.

use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use hardlab_problems::files::{stream_atomically, table, write_atomically};
use hardlab_problems::{Error, Result, ensure};

use super::damage::Condition;
use super::{CURRENT_FILE, MANIFEST_FILE, MERGED_FILE, Manifest, ROWS_FILE, Row, Run, columns, damage, is_own_column};

/// A run folder, locked until this is dropped or the process ends.
pub(crate) struct Folder {
    pub path: PathBuf,
    table: File,
    /// The table's columns besides the lab's own.
    declared: Vec<String>,
    /// The state in which the table was found.
    condition: Condition,
    /// The table from before it was written again. Another sweep may have opened it, and must find it locked.
    former: Option<File>,
}

/// Where a folder keeps an instance that has a conflict, or that no built-in family can rebuild.
pub(crate) fn instance_path(folder: &Path, row: &Row) -> PathBuf {
    folder.join("instances").join(format!("{}.{}", row.instance_sha256, crate::posed::extension(&row.problem)))
}

fn cannot_write(path: &Path, error: io::Error) -> Error {
    Error::new(format!("cannot write: {}", error.kind())).in_file(path.display())
}

/// The folder's table, open for appending. No other sweep writes to the folder while it is open.
fn locked_table(folder: &Path) -> Result<File> {
    let path = folder.join(ROWS_FILE);
    let table = File::options().append(true).create(true).open(&path).map_err(|error| cannot_write(&path, error))?;
    // Some cluster file systems have no locks. Those are written to without one.
    ensure!(
        !matches!(table.try_lock(), Err(TryLockError::WouldBlock)),
        "{} is being written by another sweep; wait for it, or start afresh in another folder with --out",
        folder.display()
    );
    Ok(table)
}

impl Folder {
    /// Gives a folder another name, unless a sweep is writing to it.
    pub fn rename(path: &Path, to: &Path) -> Result<()> {
        let _locked = locked_table(path)?;
        fs::rename(path, to).map_err(|error| cannot_write(path, error))
    }

    /// Creates or opens a folder, and returns it with what it holds.
    pub fn open(path: &Path) -> Result<(Self, Run)> {
        // Before anything is created, in case the folder is some other program's.
        if !(path.join(ROWS_FILE).exists() && damage::is_damaged_manifest(path)) {
            Manifest::of_folder(path)?;
        }
        fs::create_dir_all(path).map_err(|error| cannot_write(path, error))?;
        let table = locked_table(path)?;
        let (run, condition) = Run::examine(path, &path.join(ROWS_FILE))?;
        Ok((Self { path: path.to_owned(), table, declared: Vec::new(), condition, former: None }, run))
    }

    /// Makes the table hold only whole lines and have the `declared` columns, and says what was repaired.
    /// A table in another program's form is left alone, and refused if rows are `due`.
    pub fn prepare(&mut self, declared: &[String], due: bool) -> Result<Vec<String>> {
        let (path, manifest) = (self.path.join(ROWS_FILE), self.path.join(MANIFEST_FILE));
        let condition = std::mem::take(&mut self.condition);
        ensure!(
            condition.names.is_some() || !due,
            "{} was saved again by another program, so rows cannot be added to it; start afresh with --out",
            path.display()
        );
        let mut notes = Vec::new();
        if let Some(names) = &condition.names {
            self.declared = names.iter().filter(|name| !name.is_empty() && !is_own_column(name)).cloned().collect();
            self.declared.extend(declared.iter().filter(|name| !names.contains(name)).cloned());
            notes.extend(self.repair(names, &condition, due)?);
        }
        if Manifest::of_folder(&self.path).is_err() {
            let kept = damage::keep(&manifest)?;
            notes.push(format!(
                "{} was damaged and is written again; it is kept as {}",
                manifest.display(),
                kept.display()
            ));
        }
        Ok(notes)
    }

    fn repair(&mut self, names: &[String], condition: &Condition, due: bool) -> Result<Option<String>> {
        let (path, header) = (self.path.join(ROWS_FILE), columns::header(&self.declared));
        if condition.damaged > 0 || condition.is_recoded && due {
            let kept = damage::keep(&path)?;
            self.rewrite(&header)?;
            let fault = condition.first_damage.as_ref().map_or("not UTF-8".to_owned(), |(line, cause)| {
                format!("damaged (lines: {}; the first is {line}: {cause})", condition.damaged)
            });
            let (path, kept) = (path.display(), kept.display());
            return Ok(Some(format!("{path} was {fault}. Its whole rows are written again, and it is kept as {kept}")));
        }
        if !condition.torn.is_empty() {
            write_atomically(&damage::place_beside(&path), &condition.torn)?;
            let cut = || self.table.set_len(self.table.metadata()?.len().saturating_sub(condition.torn.len() as u64));
            cut().map_err(|error| cannot_write(&path, error))?;
        }
        if names.is_empty() {
            self.write(&header)?;
        } else if due && table::line(names) != header {
            self.rewrite(&header)?;
        } else if condition.is_unended {
            self.write("\n")?;
        }
        Ok(None)
    }

    /// Writes the whole rows of the table again, under a header. A kill leaves the old table or the new one.
    fn rewrite(&mut self, header: &str) -> Result<()> {
        let (path, draft) = (self.path.join(ROWS_FILE), self.path.join(".results.csv.new"));
        let rows = Run::examine(&self.path, &path)?.0.rows;
        stream_atomically(&draft, |out| {
            out.write_all(header.as_bytes())?;
            rows.iter().try_for_each(|row| out.write_all(row.line(&self.declared).as_bytes()))
        })?;
        let replace = || {
            let table = File::options().append(true).open(&draft)?;
            // As in `open`, a file system may have no locks.
            let _ = table.try_lock();
            table.sync_data().and_then(|()| fs::rename(&draft, &path)).map(|()| table)
        };
        let table = replace().map_err(|error| cannot_write(&path, error))?;
        self.former = Some(std::mem::replace(&mut self.table, table));
        Ok(())
    }

    /// Moves what was made of the rows into `replaced/`, so that nothing shows replaced rows as current.
    pub fn set_reports_aside(&self) -> Result<()> {
        let aside = self.path.join("replaced");
        for name in [CURRENT_FILE, MERGED_FILE, "report.html", "claims.csv", "comparison.csv", "plots"] {
            let (from, to) = (self.path.join(name), aside.join(name));
            let move_aside = || {
                fs::create_dir_all(&aside)?;
                if to.is_dir() {
                    fs::remove_dir_all(&to)?;
                }
                fs::rename(&from, &to)
            };
            if from.exists() {
                move_aside().map_err(|error| cannot_write(&to, error))?;
            }
        }
        Ok(())
    }

    /// Adds a row to the table.
    pub fn append(&mut self, row: &Row) -> Result<()> {
        self.write(&row.line(&self.declared))
    }

    /// If the disk is full, no part of the line stays.
    fn write(&mut self, line: &str) -> Result<()> {
        let mut append = || {
            let length = self.table.metadata()?.len();
            self.table.write_all(line.as_bytes()).or_else(|error| self.table.set_len(length).and(Err(error)))
        };
        append().map_err(|error| cannot_write(&self.path.join(ROWS_FILE), error))
    }

    /// Waits until the rows are on the disk.
    pub fn sync(&self) -> Result<()> {
        self.table.sync_data().map_err(|error| cannot_write(&self.path.join(ROWS_FILE), error))
    }

    /// Keeps the instance of a row, and returns its path. A damaged file of it is kept too.
    pub fn save_instance(&self, row: &Row, bytes: &[u8]) -> Result<PathBuf> {
        let path = instance_path(&self.path, row);
        match fs::read(&path) {
            Ok(stored) if stored == bytes => return Ok(path),
            Ok(_) => drop(damage::keep(&path)?),
            Err(_) => {}
        }
        save(&path, bytes)?;
        Ok(path)
    }

    /// Keeps what the solver of a run printed.
    pub fn save_log(&self, id: &str, log: &str) -> Result<()> {
        save(&self.path.join("logs").join(format!("{id}.txt")), log)
    }
}

fn save(path: &Path, text: impl AsRef<[u8]>) -> Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all).map_err(|error| cannot_write(path, error))?;
    write_atomically(path, text)
}
