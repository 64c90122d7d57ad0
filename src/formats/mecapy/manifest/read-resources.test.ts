import { expect, test } from 'bun:test'
import { manifestWith, read } from './manifest.test-support'

const withResources = (pkg, fn, limits = {}) =>
  read(manifestWith({ pkg: `resources: { ${pkg} }`, fn: `resources: { ${fn} }` }), { limits })

test.each([
  ['', '', [2, 2048, 300]],
  ['tier: nano', '', [1, 512, 60]],
  ['tier: micro', '', [1, 1024, 120]],
  ['tier: medium', '', [2, 4096, 600]],
  ['tier: nano', 'tier: large', [4, 8192, 1800]],
  ['tier: nano, timeout: 10', 'tier: large', [4, 8192, 10]],
  ['tier: nano, timeout: 10', 'timeout: 20', [1, 512, 20]],
  ['tier: nano', 'cpu: 3, memory_mb: 700', [3, 700, 60]],
  ['cpu: 3, memory_mb: 700', 'tier: nano', [1, 512, 60]],
  ['cpu: 3, memory_mb: 700', 'cpu: 1', [1, 700, 300]],
  ['cpu: 3, memory_mb: 700', 'memory_mb: 900', [3, 900, 300]],
  ['', 'memory_mb: 256', [2, 256, 300]],
])('package { %s } and function { %s } give %j', (pkg, fn, [cpu, memoryMb, timeoutSeconds]) => {
  const { manifest, said } = withResources(pkg, fn)
  expect(said).toEqual([])
  expect(manifest.functions[0].resources).toEqual({ cpu, memoryMb, timeoutSeconds })
})

test.each([
  ['tier: nano, cpu: 1', '', 'mecapy.yml:2: package.resources has both a tier'],
  ['tier: nano', 'cpu: 2', 'mecapy.yml:5: functions.f.resources must give both cpu and memory_mb'],
  ['tier: huge', '', 'one of nano, micro, small, medium, large'],
  ['', 'cpu: 5', 'TOOLCRIB_MAX_JOB_CPU'],
  ['', 'memory_mb: 8193', 'TOOLCRIB_MAX_JOB_MEMORY_MB'],
  ['', 'timeout: 1801', 'TOOLCRIB_MAX_JOB_SECONDS'],
  ['', 'timeout: 0', 'above 0'],
  ['', 'memory_mb: 2GB', 'a number of MiB'],
])('package { %s } and function { %s } are refused', (pkg, fn, words) => {
  expect(withResources(pkg, fn)).toMatchObject({ failed: true, said: [expect.stringContaining(words)] })
})

test("a server's own limits refuse what is stated, and lower what is not", () => {
  const limits = { jobCpu: 16, jobMemoryMb: 1000, jobSeconds: 30 }
  expect(withResources('', 'cpu: 16', limits).manifest.functions[0].resources).toEqual({
    cpu: 16,
    memoryMb: 1000,
    timeoutSeconds: 30,
  })
  expect(withResources('tier: small', '', limits).said).toEqual([
    'mecapy.yml:2: The tier small has memory_mb 2048, above the limit of 1,000 (TOOLCRIB_MAX_JOB_MEMORY_MB raises it).',
  ])
})
