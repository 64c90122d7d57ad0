/** What was asked of each app. What it is doing now is known only to the server that runs it. */
export interface AppTables {
  apps: {
    package_id: string
    owner: string
    /** By hand. */
    is_stopped: 0 | 1
    /** The version that it was rolled back to. A deploy clears it. */
    pinned_version_id: string | null
    /** The last release that was healthy: what serves when a newer one cannot start. */
    served_version_id: string | null
  }
}
