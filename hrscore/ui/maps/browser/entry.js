// The only script that travels with each run. `component.py` fills in the address of the others.
const unloaded = { mount: (component) => component.setStateValue("failed", "not_loaded") }
const { mount } = await import(new URL("MODULES/map.js", location.href).href).catch(() => unloaded)

export default mount
