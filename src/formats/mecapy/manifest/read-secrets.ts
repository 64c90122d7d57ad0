import type { SecretSpec } from '../../../model/definition'
import { ENV_KEY } from '../../../model/env-file'
import type { Field } from './field'

/** Secrets belong to the package, wherever the manifest lists them. A bare name stands for `{ key: NAME }`. */
export function readSecrets(blocks: Field[]): SecretSpec[] {
  const secrets = new Map<string, SecretSpec>()
  for (const item of blocks.flatMap((block) => block.items())) {
    const isBare = item.node?.kind === 'scalar'
    if (!isBare && !item.expectKeys(['key', 'description', 'label', 'required'])) continue
    const key = (isBare ? item : item.get('key')).requiredText('a name such as API_KEY', (text) =>
      ENV_KEY.test(text),
    )
    if (key === undefined) continue
    const description = item.get('description').text() ?? item.get('label').text() ?? ''
    const required = (item.get('required').flag() ?? false) || secrets.get(key)?.required === true
    secrets.set(key, { key, description, required })
  }
  return [...secrets.values()]
}
