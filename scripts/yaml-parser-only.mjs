const REGIONS = /^src\/(?:common\/(?:snippet|exception)|parser\/(?:events|parser_scalar|parser))\.ts/
const EXPORTS = 'CHOMPING_MODE, COLLECTION_STYLE, EVENT_ID, SCALAR_STYLE, YAMLException, getScalarValue, parseEvents'

/**
 * Bundles js-yaml's event parser alone. Tree shaking cannot do that, as the schemas are made when the module loads.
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
