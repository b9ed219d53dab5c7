-- Runs before every app, and changes how init.lua loads the modules after this one.
-- Compiling strews a module's code between scraps, which leave the heap in useless crumbs when they are freed. So the
-- code is made anew once they have gone.
do
  local compile = loadfile
  loadfile = function(name, ...)
    local chunk, problem = compile(name, ...)
    local index = chunk and name:match("^@pinroute@(%d+)%.lua$")
    if not index then return chunk, problem end
    local code = string.dump(chunk, ("@withoutLines@"):find(" " .. index .. " ") ~= nil)
    chunk = nil
    collectgarbage()
    return load(code)
  end
end
