export const MAX_DEPTH = 100
