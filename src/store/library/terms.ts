import { LOCAL_CALLER } from '../../model/caller'
import { type Annotation, foldName, isBlank } from '../../model/library/annotation'
import { extensionOf, fileKindOf } from '../../model/library/file-kinds'
import { wordsOf } from '../../model/library/words'
import type { Subject } from './subjects'

/** Of the inputs, and of the error. */
const MOST_WORDS = 200

/** `is` holds the kind, and `line` for what the history lists, `result` for all but files, and `starred`. */
type Facet = 'is' | 'status' | 'tool' | 'version' | 'function' | 'parent' | 'day' | 'tag' | 'type' | 'owner'

/** A term that a filter asks for. No word starts as it does, and it holds no space. */
export function facet(name: Facet, value: string): string {
  return `#${name}=${encodeURIComponent(value.toWellFormed())}`
}

export const tagFacet = (tag: string): string => facet('tag', foldName(tag))

export function subjectTerms(subject: Subject, annotation: Annotation): string[] {
  const { kind, status, parent_id, inputs, error } = subject
  // Nothing shows a sweep whose table is still being stored.
  if (status === 'preparing') return [facet('status', status)]
  return withShared(subject, annotation, [
    facet('is', kind),
    facet('is', 'result'),
    // A step that someone has marked would otherwise be lost behind its run.
    (parent_id === null || !isBlank(annotation)) && facet('is', 'line'),
    facet('status', status),
    parent_id && facet('parent', parent_id),
    // Of a sweep, `inputs` is a record of ours that names its table or its ranges.
    ...wordsOfJson(inputs && kind === 'sweep' ? withoutKeys(inputs) : inputs),
    ...wordsOfJson(error && withoutKeys(error)),
  ])
}

/** `path` is such as `outputs/plot`. */
export function fileTerms(job: Subject, path: string, filename: string, annotation: Annotation): string[] {
  const kind = fileKindOf(filename)
  return withShared(job, annotation, [
    facet('is', 'file'),
    facet('type', kind),
    facet('type', extensionOf(filename)),
    facet('parent', job.id),
    ...wordsOf(`${path.slice(path.indexOf('/'))} ${filename} ${kind}`),
  ])
}

function withShared(
  subject: Subject,
  { starred, label, tags }: Annotation,
  own: (string | false | null)[],
): string[] {
  const { owner, tool_id, version_id, name, function_name, created_at } = subject
  const terms = [
    ...own,
    // Only administrators see the work of local mode, and their searches name no owner.
    owner !== LOCAL_CALLER.user && facet('owner', owner),
    tool_id && facet('tool', tool_id),
    version_id && facet('version', version_id),
    function_name && facet('function', function_name),
    facet('day', created_at.slice(0, 10)),
    starred && facet('is', 'starred'),
    ...tags.map(tagFacet),
    ...wordsOf([name, function_name, label, ...tags].join(' ')),
  ]
  return [...new Set(terms.filter((term) => typeof term === 'string'))]
}

/** A record is found by what it says, not by the names of its fields or the lines of its traceback. */
function withoutKeys(error: string): string {
  return error.replace(/"traceback":"(?:[^"\\]|\\.)*"?|"\w+":(?:null)?/g, ' ')
}

/** Reads the text, as JSON that was cut short does not parse. Pictures and other data in it have no words. */
function wordsOfJson(json: string | null): string[] {
  if (json === null) return []
  return wordsOf(json.replace(/"data:[^"]*|\\u[\da-f]{4}|\\./g, ' ')).slice(0, MOST_WORDS)
}
