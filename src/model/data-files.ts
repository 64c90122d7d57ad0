import { describeLimit, type Limits } from './limits'
import { Refusal } from './refusal'

/** A file of a package's data. */
export interface DataFile {
  path: string
  size: number
}

export const totalSize = (files: { size: number }[]): number => files.reduce((sum, { size }) => sum + size, 0)

export function checkDatasetSize(bytes: number, files: number, limits: Limits): void {
  if (bytes > limits.datasetBytes)
    throw new Refusal('too_large', `The dataset is larger than ${describeLimit(limits, 'datasetBytes')}.`)
  if (files > limits.datasetFiles)
    throw new Refusal(
      'too_large',
      `The dataset has more files than ${describeLimit(limits, 'datasetFiles')}.`,
    )
}
