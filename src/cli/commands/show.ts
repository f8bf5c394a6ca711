import { displayLoaded, toJson } from '../../loader/export'
import { type ParameterRow, parameterRows, type VariableRow, variableRows } from '../../loader/listing'
import { openResolver } from '../../loader/resolver'
import { nameMatcher } from '../../project/names'
import { EXIT, type Invocation } from '../command'
import { warnOfSources } from '../start-warnings'
import { printTable } from '../table'

export function run(invocation: Invocation): number {
  const { cwd, env, flag, output } = invocation
  const [filter = ''] = invocation.operands
  warnOfSources(invocation, 'fail')
  const fitsGlob = nameMatcher([filter])
  const matches = (name: string): boolean => name.toLowerCase().includes(filter.toLowerCase()) || fitsGlob(name)
  const rows = (flag('env-vars') ? variableRows : parameterRows)(openResolver({ cwd, env }), matches, flag('reveal'))
  // The key is missing or wrong for every secret alike.
  const [, ...sameFault] = rows.filter(({ errorCode }) => errorCode?.endsWith('_DECRYPTION_KEY'))
  const repeated = new Set<ParameterRow>(sameFault)
  const errors = new Set(rows.flatMap((row) => (repeated.has(row) ? [] : (row.error ?? []))))
  if (flag('json')) output.raw(`${toJson(rows, 2)}\n`)
  else if (rows.length === 0)
    output.info(
      filter
        ? `Nothing matches "${filter}".`
        : 'There are no parameters. For the variables of .env files, add --env-vars.',
    )
  else if (flag('env-vars'))
    printTable(
      output,
      ['Variable', 'Default', 'Value', 'Source', 'Used by'],
      (rows as VariableRow[]).map(variableCells),
    )
  else
    printTable(
      output,
      ['Parameter', 'Value', 'Source'],
      rows.map((row) => [row.name, valueCell(row), row.source ?? '']),
    )
  for (const error of errors) output.error(error)
  return errors.size > 0 ? EXIT.failed : EXIT.done
}

function valueCell({ value, error }: ParameterRow): string {
  return error ? '(error)' : value === undefined ? '(not set)' : displayLoaded(value)
}

function variableCells(row: VariableRow): string[] {
  return [
    row.name,
    row.default === undefined ? '' : displayLoaded(row.default),
    valueCell(row),
    row.source ?? '',
    row.usedBy.join(', '),
  ]
}
