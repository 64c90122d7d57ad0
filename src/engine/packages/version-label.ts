import compare from 'semver/functions/compare'
import valid from 'semver/functions/valid'
import type { PackageDefinition } from '../../model/definition'
import { Refusal } from '../../model/refusal'
import type { Release } from '../../store/versions'

/** What a deploy of this content is called. An existing label means that it is there already. */
export function releaseLabel(
  { name, version }: Pick<PackageDefinition, 'name' | 'version'>,
  checksum: string,
  releases: Release[],
): string {
  if (version === null) {
    // Older content comes back as a new build: whoever deploys it means it to serve.
    const newest = releases.find((release) => !release.is_yanked)
    return newest?.checksum === checksum ? newest.version : String(releases.length + 1)
  }
  const same = releases.find((release) => release.checksum === checksum)
  if (same) return same.version
  const highest = releases.find((release) => valid(release.version))?.version
  if (highest === undefined || compare(version, highest) > 0) return version
  const clash =
    highest === version
      ? `${name} ${version} is already deployed with other content, and a version never changes.`
      : `${name} ${version} is not greater than ${highest}, which is already deployed.`
  throw new Refusal('conflict', `${clash} Raise the version in the manifest above ${highest}.`)
}

export function draftLabel({ version }: Pick<PackageDefinition, 'version'>, checksum: string): string {
  return `${version?.split('+')[0] ?? '0.0.0'}+draft.${checksum.slice(0, 12)}`
}
