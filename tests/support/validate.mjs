// node validate.mjs FOLDER VALIDATOR SHAPES DATA prints shape, focus node and value of each result, as JSON.
// FOLDER is where npm has installed the validators.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { pathToFileURL } from 'node:url'

const [folder, name, ...files] = process.argv.slice(2)
const load = (module) => import(pathToFileURL(createRequire(`${folder}/`).resolve(module)))
const { Parser } = await load('n3')
const factory = (await load('rdf-ext')).default
const [shapes, data] = files.map((file) => factory.dataset(new Parser({ factory }).parse(readFileSync(file, 'utf8'))))

let rows
if (name === 'shacl-engine') {
  const { Validator } = await load(name)
  const report = await new Validator(shapes, { factory }).validate({ dataset: data })
  rows = report.results.map((result) => [result.shape.ptr.term, result.focusNode.term, result.value?.term])
} else {
  const Validator = (await load(name)).default
  const report = await new Validator(shapes).validate(data)
  rows = report.results.map((result) => [result.sourceShape, result.focusNode, result.value])
}
console.log(JSON.stringify(rows.map((terms) => terms.map((term) => (term?.termType === 'BlankNode' ? '' : term?.value ?? '')))))
