// Its published types need all of npm's Arborist, of whose tree it reads only these fields.
declare module 'npm-packlist' {
  function packlist(
    tree: { path: string; package: object; isProjectRoot: true },
    monorepo?: { prefix: string; workspaces: string[] },
  ): Promise<string[]>
  export = packlist
}
