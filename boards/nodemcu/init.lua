-- Starts pinroute. The build puts NAME and COUNT before this.

local function start()
  -- Garbage is left until 6 KB are free, which the network needs. By default every allocation collects it.
  if node.egc then node.egc.setmode(node.egc.ON_MEM_LIMIT, -6144) end
  node.stripdebug(2)
  for index = 1, COUNT do
    local module = NAME .. index
    local chunk = node.LFS and node.LFS.get(module) or assert(loadfile(module .. ".lua"))
    chunk()
  end
end

local function startUnlessHeld()
  if pinroute_hold then return print("pinroute: held") end
  local ok, problem = pcall(start)
  if not ok then print("Uncaught " .. tostring(problem)) end
end

-- After the power or the reset pin it starts at once. Anything else may be a crash, and so a loop.
local kind, cause = node.bootreason()
if cause == 0 or cause == 6 or (kind == 1 and cause > 6) then
  node.task.post(startUnlessHeld)
else
  print("pinroute: starting in 3 s; type pinroute_hold=1 to stop that")
  tmr.create():alarm(3000, tmr.ALARM_SINGLE, startUnlessHeld)
end
