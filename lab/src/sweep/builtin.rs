//! The sweeps that are compiled in: `quick`, `claims`, and that of each claim.

use std::path::{Path, PathBuf};

use hardlab_problems::files::Source;
use hardlab_problems::{Error, Result};

use crate::claims::{self, Claim};
use crate::results::{Folder, Manifest};
use crate::spec::Spec;

const QUICK: &str = include_str!("../../sweeps/quick.toml");

/// What the claims spend on certifying one instance, as they have thousands.
const CERTIFY_SECONDS: f64 = 0.5;

/// The names that [`built_in`] takes.
pub fn built_in_names() -> impl Iterator<Item = &'static str> {
    ["quick", "claims"].into_iter().chain(claims::all().map(|claim| &*claim.name))
}

/// The built-in sweep with this name.
pub fn built_in(name: &str) -> Result<Spec> {
    let parse = |name: &str, text| {
        Ok(Spec { name: name.to_owned(), text: String::new(), ..Spec::parse(&Source::new(name, text))? })
    };
    let of_claim = |claim: &Claim| {
        // The registry has its claims, and those of a stored run are judged as that has them today.
        let mut spec = Spec { claims: Vec::new(), ..parse(&claim.name, claim.sweep.unwrap_or_default())? };
        spec.experiments.iter_mut().for_each(|experiment| experiment.certify_seconds = Some(CERTIFY_SECONDS));
        Ok(spec)
    };
    match name {
        "quick" => parse(name, QUICK),
        "claims" => {
            let parts = claims::all().map(of_claim).collect::<Result<Vec<_>>>()?;
            Spec::merge(name, "The sweeps of all claims", parts)
        }
        _ => of_claim(claims::find(name).map_err(|_| Error::unknown("sweep", name, built_in_names()))?),
    }
}

/// Moves the default folder of a built-in sweep aside if another release wrote it, as such a sweep changes with hardlab.
/// Returns where it is now.
pub fn keep_earlier_release(folder: &Path) -> Result<Option<PathBuf>> {
    // The sweep itself reports a manifest that cannot be read.
    let Ok(manifest) = Source::read(folder.join("manifest.json")).and_then(|source| Manifest::parse(&source)) else {
        return Ok(None);
    };
    if manifest.version == env!("CARGO_PKG_VERSION") {
        return Ok(None);
    }
    let version: String = manifest.version.chars().filter(|&letter| letter.is_ascii_digit() || letter == '.').collect();
    let name = format!("{}-{version}", folder.display());
    let (mut kept, mut count) = (PathBuf::from(&name), 1);
    while kept.exists() {
        count += 1;
        kept = PathBuf::from(format!("{name}-{count}"));
    }
    Folder::rename(folder, &kept)?;
    Ok(Some(kept))
}
