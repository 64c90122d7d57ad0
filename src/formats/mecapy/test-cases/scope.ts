import { Refusal } from '../../../model/refusal'
import type { Scope } from '../../../model/report'
import type { TestedPackage } from './find-test-cases'

/** The package as if the file that the scope names were its only one of test cases. */
export function narrowed(tested: TestedPackage, { fixture, tags, updateFixtures }: Scope): TestedPackage {
  if (tags) {
    throw new Refusal(
      'invalid',
      '--tag does not apply to a MecaPy package, whose test cases have no tags. --fixture runs one file.',
    )
  }
  if (updateFixtures) {
    throw new Refusal(
      'invalid',
      '--update-fixtures does not apply to a MecaPy package. Its test cases hold units and tolerances, so edit them by hand.',
    )
  }
  return fixture === undefined ? tested : { ...tested, only: tested.files.require(fixture) }
}
