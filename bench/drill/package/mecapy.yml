version: "1"

package:
  name: drill
  version: 1.0.0
  description: The step of the fault drill, which tells a ledger each time that it runs.

runtime: { kind: python, network: true }

functions:
  step:
    handler: counted:step
    description: Signs the ledger, and gives a token that no other execution has.
    retries: 10
    inputs:
      port: { type: Integer, description: The ledger's port on this machine. }
      run: { type: Integer, description: The number of the run. }
      node: { type: String, description: The key of the node. }
      left: { type: String, description: The token of a step before it. }
      right: { type: String, description: The token of another step before it. }
    outputs:
      token: { type: String, description: Names this execution. }
