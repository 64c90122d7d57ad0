import { useMemo } from 'react'
import type { PackageView } from '../../api/schemas/packages'
import { useJob } from '../api/jobs'
import { useFunctionVersion } from '../api/packages'
import type { OpenJob } from './use-tool-form'

export interface JobInUrl {
  id: string | undefined
  /** Once it has loaded. */
  open: OpenJob | undefined
  error: Error | null
}

/** The job that a tool's page has open, provided that it is a job of that tool. */
export function useJobInUrl(id: string | undefined, pkg: PackageView, functionName: string): JobInUrl {
  const { data: job, error: jobError } = useJob(id)
  const { data: fn, error: functionError } = useFunctionVersion(job?.function_id)
  const error = jobError ?? functionError
  return useMemo(() => {
    if (job && (job.package_id !== pkg.id || job.function_name !== functionName)) {
      return {
        id,
        open: undefined,
        error: new Error(
          `That job belongs to ${job.function_name} of ${job.package_name}, not to this tool.`,
        ),
      }
    }
    return { id, open: job && fn && { job, fn }, error }
  }, [id, job, fn, error, pkg.id, functionName])
}
