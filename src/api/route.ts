import type { RouteConfig } from '@hono/zod-openapi'
import type { Context, Hono } from 'hono'
import type { z } from 'zod'
import type { Engine } from '../engine/engine'
import type { Caller } from '../model/caller'

type ParameterNames<Path> = Path extends `${string}{${infer Name}}${infer Rest}`
  ? Name | ParameterNames<Rest>
  : never

export interface Call<Path, Query, Body> {
  engine: Engine
  caller: Caller
  /** The caller's name. A stranger's is empty. */
  user: string
  params: Record<ParameterNames<Path>, string>
  query: Query
  body: Body
  context: Context
  /** The whole API, for a route that does its work through the others. */
  api: Pick<Hono, 'fetch'>
}

/** A route, said once: the server, the checks on a request and the OpenAPI document all come from it. */
export interface Route<Path extends string = string, Query = unknown, Body = unknown, Reply = unknown> {
  method: 'get' | 'post' | 'put' | 'patch' | 'delete'
  /** Under `/api`, with parameters as in `/jobs/{id}`. */
  path: Path
  summary: string
  description?: string
  query?: z.ZodType<Query>
  /** A JSON body. An empty one counts as `{}`. */
  body?: z.ZodType<Body>
  /** The text fields of a multipart body that also has a `file`. The handler streams it. */
  multipart?: string[]
  status?: 200 | 201 | 302 | 405
  /** Its errors are `{error}`, with 400 or 404, as Toes tools expect. */
  plainErrors?: boolean
  /** The schema of a JSON reply, or the media types of a `Response` that the handler makes. */
  reply: z.ZodType<Reply> | string | string[]
  /** For a route that speaks another protocol: replies that add to the usual ones, or replace them. */
  responses?: RouteConfig['responses']
  handle(call: Call<Path, Query, Body>): NoInfer<Reply | Response | Promise<Reply | Response>>
}

export function route<Path extends string, Query = unknown, Body = unknown, Reply = never>(
  definition: Route<Path, Query, Body, Reply>,
): Route {
  return definition as unknown as Route
}
