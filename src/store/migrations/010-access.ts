export const statements: string[] = []
