// The only script that travels with each run. `component.py` fills in the address of the others.
const { mount } = await import(new URL("MODULES/map.js", location.href).href)

export default mount
