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
