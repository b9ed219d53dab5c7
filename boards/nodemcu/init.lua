-- Starts pinroute. The build puts NAME and COUNT before this. They stand for a slot that no update has filled.
local TRIAL_SECONDS = 120
local open = file.open or io.open

local function erase(name)
  if file.exists(name) then file.remove(name) end
end

local function programIn(slot)
  local handle = open("pinroute." .. slot, "r")
  if not handle then return NAME, COUNT, "pinroute.img" end
  local name, count = (handle:read(40) or ""):match("^(%w+_) (%d+)$")
  handle:close()
  return name, tonumber(count), name and name .. "img"
end

-- LFS holds one program. Loading another restarts the board, and the marker keeps that from becoming a loop.
local function loadImage(name, image)
  local isDue = node.LFS and file.exists(image) and not node.LFS.get(name .. 1) and not file.exists("pinroute.loading")
  if isDue then
    open("pinroute.loading", "w"):close()
    node.LFS.reload(image)
  end
  erase("pinroute.loading")
end

local function start(boot)
  -- Garbage is left until 6 KB are free, which the network needs. By default every allocation collects it.
  if node.egc then node.egc.setmode(node.egc.ON_MEM_LIMIT, -6144) end
  node.stripdebug(2)
  local name, count, image = programIn(boot.slot)
  loadImage(name, image)
  erase("pinroute.try")
  boot.name, pinroute_boot = name, boot
  for index = 1, count do
    local module = name .. index
    local chunk = node.LFS and node.LFS.get(module) or assert(loadfile(module .. ".lua"))
    chunk()
  end
end

local function startUnlessHeld()
  if pinroute_hold then return print("pinroute: held") end
  local boot = { slot = file.exists("pinroute.second") and 1 or 0 }
  if file.exists("pinroute.try") then
    boot.slot, boot.trial = 1 - boot.slot, tmr.create()
    boot.trial:alarm(TRIAL_SECONDS * 1000, tmr.ALARM_SINGLE, node.restart)
    if tmr.softwd then tmr.softwd(TRIAL_SECONDS) end
  end
  local ok, problem = pcall(start, boot)
  if ok then return end
  print("Uncaught " .. tostring(problem))
  if not boot.trial then return end
  erase("pinroute.try")
  node.restart()
end

-- After the power or the reset pin it starts at once. Anything else may be a crash, and so a loop.
local kind, cause = node.bootreason()
if cause == 0 or cause == 6 or (kind == 1 and cause > 6) then
  node.task.post(startUnlessHeld)
else
  print("pinroute: starting in 3 s; type pinroute_hold=1 to stop that")
  tmr.create():alarm(3000, tmr.ALARM_SINGLE, startUnlessHeld)
end
