import { createContext } from 'react'
import type { FileView } from '../../../api/schemas/jobs'

/** The files of the job whose values are being shown, by port. */
export const PortFiles = createContext<Record<string, FileView>>({})
