import { join, resolve } from 'node:path'
import type { Command } from 'commander'
import type { DeployReply } from '../../api/schemas/packages'
import { ApiError } from '../../client/api-client'
import { counted } from '../../model/wording'
import { isGitUrl } from '../../sources/git-url'
import { OWNER_OPTION } from '../access/visibility'
import { APP_ELSEWHERE, appOutcome } from '../app/app-text'
import { EXIT, Failure } from '../failure'
import { type ClashOptions, deployLocal } from '../import-zip'
import { paragraphs } from '../layout'
import { envFileOf } from '../local-package'
import { printableLine } from '../printable'
import { findingsText } from '../report-text'
import type { Session } from '../session'

interface DeployOptions extends ClashOptions {
  ref?: string
  tokenStdin?: boolean
}

export function addDeploy(program: Command, session: Session): void {
  program
    .command('deploy')
    .description('check a package and store it as a version')
    .argument('<source>', 'a folder, a zip, or a git URL')
    .option('--ref <ref>', 'the git branch, tag or commit')
    .option('--token-stdin', 'read the git token from standard input, and not from TOOLCRIB_GIT_TOKEN')
    .option('--overwrite', 'when a package has its name, make it a new version of that without asking')
    .option('--no-overwrite', 'when a package has its name, fail')
    .option('--new-id <id>', 'deploy it under another name')
    .option(...OWNER_OPTION)
    .action(async (source: string, options: DeployOptions) => {
      const reply = await deploy(session, source, options).catch((error: unknown) => {
        // The call was right and the server turned the package down: a failed deploy.
        const turnedDown = error instanceof ApiError && error.status !== 401 && error.status !== 403
        throw turnedDown ? new Failure(EXIT.failed, error.detail) : error
      })
      session.terminal.result(reply, replyText(reply))
      await adviseOnSecrets(session, source, reply)
    })
}

async function deploy(
  session: Session,
  source: string,
  { ref, tokenStdin, ...clash }: DeployOptions,
): Promise<DeployReply> {
  if (!isGitUrl(source) && ref === undefined && !tokenStdin) {
    return deployLocal(session, source, clash)
  }
  if (clash.newId !== undefined || clash.overwrite === false) {
    throw new Failure(
      EXIT.wrongCall,
      '--new-id and --no-overwrite apply to a zip or a folder, and not to git.',
    )
  }
  // The server has another working folder.
  const url = source.includes(':') ? source : resolve(source)
  const token = tokenStdin ? await readToken() : process.env.TOOLCRIB_GIT_TOKEN?.trim()
  const body = { git_url: url, git_ref: ref, git_token: token || undefined }
  return session.showing(
    'Deploying',
    (await session.api()).post('/packages/from-git', {
      body,
      query: { owner: clash.owner },
      onLog: session.showLog,
    }),
  )
}

async function adviseOnSecrets(session: Session, source: string, reply: DeployReply): Promise<void> {
  const { reference: name, missing_secrets: missing } = reply.package
  const note = (text: string): void => session.terminal.note(printableLine(text))
  if (await envFileOf(source)) {
    note(
      `A version never holds .env. To give the package its values: toolcrib secret import ${name} ${join(source, '.env')}`,
    )
  } else
    for (const key of missing)
      note(`The secret ${key} is required and not set: toolcrib secret set ${name} ${key}`)
}

async function readToken(): Promise<string> {
  const { decodeText } = await import('../../model/text')
  const token = decodeText(await Bun.stdin.bytes()).trim()
  if (!token) throw new Failure(EXIT.wrongCall, '--token-stdin found no token on standard input.')
  return token
}

function replyText(reply: DeployReply): string {
  const { reference: name, version, functions, app, app_elsewhere } = reply.package
  const names = functions.map((fn) => fn.name).join(', ')
  const offer = app || app_elsewhere ? '' : ` with ${counted(reply.functions_deployed, 'function')}: ${names}`
  const outcome = reply.unchanged
    ? `${name} ${version} is already deployed with this content. Nothing changed.`
    : `Deployed ${name} ${version}${offer}.`
  const running = app ? ` ${appOutcome(app)}` : app_elsewhere ? ` The app runs on ${APP_ELSEWHERE}.` : ''
  return paragraphs(findingsText(reply.validation_results), printableLine(outcome + running))
}
