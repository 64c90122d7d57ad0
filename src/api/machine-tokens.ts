// The command line's way to tokens. It has no route, as it rests on having the home.
export { createMachineToken, listMachineTokens, revokeMachineToken } from '../engine/accounts/machine'
