// The configurators that add a block of lines to one well-known file.
import { putBlock } from '../changes/block'
import { opening } from '../changes/markers'
import type { RecipePlanner } from '../plan'

export function gitignore(planner: RecipePlanner): void {
  const lines = planner.recipe.manifest.gitignore?.map((pattern) => planner.expand(pattern)) ?? []
  if (lines.length > 0) putBlock(planner, { file: planner.locate('.gitignore'), lines })
}

/** So that a bare `make` lists the targets, and does not run the first recipe's. */
const MAKEFILE_PREAMBLE = `.DEFAULT_GOAL := help
.PHONY: help
help: ## List the targets
\t@awk -F ':.*## ' '/^[A-Za-z0-9_.-]+:.*## / { printf "%-24s %s\\n", $$1, $$2 }' $(MAKEFILE_LIST)
`

export function makefile(planner: RecipePlanner): void {
  const text = planner.recipe.makefile?.trimEnd()
  if (!text) return
  // make reads only the first of these.
  const name = ['GNUmakefile', 'Makefile', 'makefile'].find((candidate) => planner.files.isFile(candidate))
  putBlock(planner, {
    file: planner.locate(name ?? 'Makefile'),
    lines: [planner.expand(text)],
    preamble: MAKEFILE_PREAMBLE,
  })
}

const DOCKERFILE_MARKER = opening('recipes')

/** Only the user knows which stage of a Dockerfile takes the lines, and says so with a marker. */
export function dockerfile(planner: RecipePlanner): void {
  const lines = planner.recipe.manifest.dockerfile?.map((line) => planner.expand(line)) ?? []
  if (lines.length === 0) return
  const file = planner.locate('Dockerfile')
  const anchor = planner.plan.linesOf(file).all.findIndex((line) => line.trim() === DOCKERFILE_MARKER)
  if (anchor >= 0) putBlock(planner, { file, lines, place: () => anchor + 1 })
  else planner.note(`skipped its Docker steps: there is no Dockerfile with a "${DOCKERFILE_MARKER}" line.`, lines)
}
