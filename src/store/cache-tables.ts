export interface CacheTables {
  job_cache: { job_id: string; key: string }
}
