-- Loads a module as narrow.ts has rewritten it. Its code is larger so, which must not count against the board's heap.
local dump = string.dump
local rewritten = {}
-- For each chunk, how much of its growth is line numbers and names.
local debugGrowth = setmetatable({}, { __mode = "k" })

function SIM.on.narrowed(name, source)
  rewritten[SIM.files[name]] = source
end

function SIM.compile(source, name)
  local original, problem = load(source, name)
  if not (original and rewritten[source]) then return original, problem end
  local chunk = assert(load(rewritten[source], name))
  local growth = #dump(chunk) - #dump(original)
  debugGrowth[chunk] = growth - (#dump(chunk, true) - #dump(original, true))
  SIM.discount(growth)
  return chunk
end

function string.dump(chunk, strips)
  if strips then SIM.discount(-(debugGrowth[chunk] or 0)) end
  return dump(chunk, strips)
end
