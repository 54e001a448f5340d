#pragma once

#include "pipeline/publish/build_store.h"
#include "pipeline/publish/manifest.h"

// A night that makes the very files of the current build confirms that build, and publishes nothing. A build never
// changes, so that night's manifest is kept beside it. Later nights and rollbacks then go on as if it had been
// published: with its input, its map's date, its rules and its order's generation.
namespace roadcut {

/// Whether two builds have the same files, but for the report. A manifest does not list itself.
bool have_same_files(const Manifest& a, const Manifest& b);

/// `published` is the manifest of the build of this number.
void confirm_build(const BuildStore& store, BuildNumber number, const Manifest& published, Manifest tonight);

/// The manifest of the latest night that confirmed the build, or its own if there is none that is whole.
Manifest as_last_confirmed(const BuildStore& store, BuildNumber number, Manifest published);

}  // namespace roadcut
