const page = 'x'.repeat(2048)

Bun.serve({
  hostname: '127.0.0.1',
  fetch: async (request) => new Response(request.method === 'POST' ? await request.text() : page),
})
