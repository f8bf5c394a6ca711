const REGIONS = /^src\/(?:common\/(?:snippet|exception)|parser\/(?:events|parser_scalar|parser))\.ts/
const EXPORTS = 'CHOMPING_MODE, COLLECTION_STYLE, EVENT_ID, SCALAR_STYLE, YAMLException, getScalarValue, parseEvents'

/**
 * Loading all of js-yaml would be a third of the hook's run time, so its event parser alone is bundled. Tree shaking
 * cannot do that, as the schemas are made when the module loads.
 */
export const yamlParserOnly = {
  name: 'yaml-parser-only',
  transform(code, id) {
    if (!id.endsWith('js-yaml.mjs')) return undefined
    const regions = code.split('//#region ').filter((region) => REGIONS.test(region))
    if (regions.length !== 5) this.error('js-yaml has changed its layout; update REGIONS.')
    return `${regions.map((region) => `//${region}`).join('')}\nexport { ${EXPORTS} }`
  },
}
