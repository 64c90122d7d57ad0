import { currentSession } from '../api/session'
import { ownKey, readStored, writeStored } from '../ui/stored'

// A form refills from the last run that it started in this browser. The last one in the history may be a
// script's or a colleague's, whose numbers nobody at this screen has chosen.

const keyOf = (form: string): string => ownKey('last-run', form, currentSession()?.user)

/** `form` names a package's function, or a workflow. */
export const lastRunOf = (form: string): string | null => readStored(keyOf(form))

export const rememberRun = (form: string, id: string | null): void => writeStored(keyOf(form), id)
