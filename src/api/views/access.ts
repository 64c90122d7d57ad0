import { basename } from 'node:path'
import type { Engine } from '../../engine/engine'
import { mayManage, mayPublish, type Owned } from '../../model/access'
import type { Caller } from '../../model/caller'
import type { AccessView } from '../schemas/common'

export function accessView({ access }: Engine, thing: Owned, name: string, caller: Caller): AccessView {
  return {
    owner: thing.owner,
    reference: access.referenceOf(thing.owner, name),
    visibility: thing.visibility,
    can_manage: mayManage(caller, thing),
    can_publish: mayPublish(caller, thing.owner),
  }
}

/** A folder's path on the server is for those who manage what is in it. Others get its name. */
export function folderView(folder: string | null | undefined, thing: Owned, caller: Caller): string | null {
  if (!folder) return null
  return mayManage(caller, thing) ? folder : basename(folder)
}
