import { type UseMutationResult, useMutation } from '@tanstack/react-query'
import type { ImportReply } from '../../api/schemas/imports'
import type { ImportOptions } from '../../model/imports'
import { api, fileBody } from '../api/client'

interface Attempt {
  file: File
  /** The answers so far. */
  options?: ImportOptions
}

export type Importing = UseMutationResult<ImportReply, Error, Attempt>

export function useImport(onStart: () => void, onLog: (text: string) => void): Importing {
  return useMutation({
    onMutate: onStart,
    mutationFn: async ({ file, options = {} }: Attempt) =>
      api.post<ImportReply>('/imports/from-file', {
        body: await fileBody(file, { options: JSON.stringify(options) }),
        onLog,
      }),
  })
}
