import type { NewScheduleBody, ScheduleView } from '../../api/schemas/schedules'
import { apiPath } from '../../client/api-client'
import type { IfMissed } from '../../model/schedules/firing'
import { localTimeZone } from '../../model/schedules/timing'
import type { Port } from '../../model/types/port-type'
import { getPackage } from '../lookup'
import { type Assignment, chooseFunction, readAssignments, readCall } from '../run/call'
import { gatherInputs } from '../run/inputs'
import { uploadFiles } from '../run/upload-files'
import type { Session } from '../session'
import { getVersion } from '../workflow/files'
import { noteIfNotFiring, scheduleText } from './schedule-text'

export interface AddOptions {
  cron: string
  tz?: string
  workflow?: boolean
  name?: string
  ifMissed: IfMissed
  input?: string
}

interface Target {
  reference: Pick<NewScheduleBody, 'package' | 'function' | 'workflow'>
  ports: Port[]
  assignments: Assignment[]
  uploadRoute: string
}

async function findWorkflow(session: Session, workflow: string, words: string[]): Promise<Target> {
  const assignments = readAssignments(words)
  const { signature } = await getVersion(session, workflow)
  return { reference: { workflow }, ports: signature.inputs, assignments, uploadRoute: '/workflow-uploads' }
}

async function findFunction(session: Session, name: string, words: string[]): Promise<Target> {
  const { functionName, assignments } = readCall(words)
  const fn = chooseFunction(await getPackage(await session.api(), name), functionName)
  const uploadRoute = apiPath`/packages/${name}/functions/${fn.name}/uploads`
  return { reference: { package: name, function: fn.name }, ports: fn.ports.inputs, assignments, uploadRoute }
}

export async function addSchedule(
  session: Session,
  name: string,
  words: string[],
  options: AddOptions,
): Promise<void> {
  const target = await (options.workflow ? findWorkflow : findFunction)(session, name, words)
  const { payload, files } = await gatherInputs(target.ports, target.assignments, options.input)
  const body: NewScheduleBody = {
    ...target.reference,
    ...(options.name !== undefined && { name: options.name }),
    cron: options.cron,
    time_zone: options.tz ?? localTimeZone(),
    if_missed: options.ifMissed,
    inputs: payload,
    file_inputs: await uploadFiles(session, target.uploadRoute, files),
  }
  const schedule = await (await session.api()).post<ScheduleView>('/schedules', { body })
  session.terminal.result(schedule, () => scheduleText(schedule))
  noteIfNotFiring(session, [schedule])
}
