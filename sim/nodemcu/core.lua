-- The model's turns, and NodeMCU's node and tmr modules. It throws where their source does.
local compile = loadstring or load
local effects, timers, lastTimer = {}, {}, 0
local heapBytes, heapAtBoot, bootCause = 0, 0, 0

SIM.io, SIM.on, SIM.now = io, {}, 0

function SIM.output(line)
  effects[#effects + 1] = line
end

local function escape(byte)
  return ("%%%02x"):format(byte:byte())
end

local function unescape(hex)
  return string.char(tonumber(hex, 16))
end

function SIM.emit(...)
  local words = { ... }
  for at = 1, #words do words[at] = tostring(words[at]):gsub("[^%w._-]", escape) end
  SIM.output("\30" .. table.concat(words, " "))
end

function SIM.turn(line)
  local words = {}
  for word in (line .. " "):gmatch("([^ ]*) ") do words[#words + 1] = word:gsub("%%(..)", unescape) end
  SIM.isLinked, SIM.now = words[1] == "1", tonumber(words[2])
  SIM.on[words[3]]((unpack or table.unpack)(words, 4))
  if SIM.endOfTurn then SIM.endOfTurn() end
  if SIM.checkHeap then SIM.checkHeap() end
  local printed = table.concat(effects, "\n")
  effects = {}
  return printed
end

function print(...)
  local texts = {}
  for at = 1, select("#", ...) do texts[at] = tostring((select(at, ...))) end
  SIM.emit("print", table.concat(texts, "\t") .. "\r\n")
end

-- An error in a callback reboots the board.
function SIM.callBack(callback, ...)
  if not callback then return end
  local ok, problem = pcall(callback, ...)
  if ok then return end
  print("PANIC: unprotected error in call to Lua API (" .. tostring(problem) .. ")")
  SIM.emit("restart")
end

-- No pcall can catch this, since nothing that follows a restart has any effect.
function SIM.abort(problem)
  print("abort() was called: " .. problem)
  SIM.emit("restart")
end

function SIM.check(condition, problem)
  if not condition then error(problem, 3) end
end

function SIM.integer(value)
  SIM.check(type(value) == "number", "number expected, got " .. type(value))
  SIM.check(SIM.chip == "esp8266" or value % 1 == 0, "number has no integer representation")
  return math.floor(value)
end

local function startTimer(run, ms, repeats)
  lastTimer = lastTimer + 1
  timers[lastTimer] = run
  SIM.emit("timer", lastTimer, ms, repeats and 1 or nil)
  return lastTimer
end

function SIM.on.timer(id)
  local run = timers[tonumber(id)]
  if run then run(tonumber(id)) end
end

function SIM.later(callback)
  startTimer(function(id)
    timers[id] = nil
    SIM.callBack(callback)
  end, 0)
end

local Timer = {}
Timer.__index = Timer

-- An ESP32 queues a tick with its timer's bare address. With SIM.ticksAreLate, one is queued whenever a timer is stopped.
local function queueTick(timer)
  local held = setmetatable({ timer }, { __mode = "v" })
  SIM.later(function()
    collectgarbage()
    if not held[1] then SIM.abort("a tick for a timer that has been freed") end
  end)
end

function Timer:unregister()
  if not self.id then return end
  if SIM.ticksAreLate then queueTick(self) end
  SIM.emit("cancel", self.id)
  timers[self.id], self.id = nil, nil
end

function Timer:alarm(ms, mode, callback)
  ms = SIM.integer(ms)
  SIM.check(ms > 0 and ms <= 6870947, "Range: 1-6870947")
  if SIM.chip == "esp32" and ms < 10 then SIM.abort("a FreeRTOS timer of no ticks") end
  SIM.check(mode == 0 or mode == 1, "Invalid mode")
  SIM.check(type(callback) == "function", "Must be function")
  self:unregister()
  self.id = startTimer(function()
    if mode == 0 then self:unregister() end
    SIM.callBack(callback, self)
  end, ms, mode == 1)
  return true
end

tmr = { ALARM_SINGLE = 0, ALARM_AUTO = 1, wdclr = function() end }

if SIM.chip == "esp8266" then
  function tmr.softwd(seconds) SIM.emit("watchdog", SIM.integer(seconds)) end
end

function tmr.create()
  return setmetatable({}, Timer)
end

local function heapUsed()
  return math.floor(collectgarbage("count") * 1024) - heapAtBoot
end

-- For what only the simulator holds.
function SIM.discount(bytes)
  heapAtBoot = heapAtBoot + bytes
end

-- What the program holds, less the code that is in LFS.
function SIM.heapUsed()
  collectgarbage()
  return heapUsed()
end

-- From now on, notes the most that is held at any effect, and at any call of type, which helpers and JSON make often.
function SIM.watchHeap()
  local function sampling(run)
    return function(...)
      SIM.peak = math.max(SIM.peak, SIM.heapUsed())
      return run(...)
    end
  end
  SIM.peak, SIM.emit, type = 0, sampling(SIM.emit), sampling(type)
end

local inLfs = {}

node = { task = { post = SIM.later }, LFS = {}, stripdebug = function() end }

function node.heap()
  return math.max(0, heapBytes - heapUsed())
end

function node.restart()
  SIM.emit("restart")
end

function node.bootreason()
  if SIM.chip == "esp32" then return bootCause == 4 and 2 or 1, bootCause == 4 and 19 or 8 end
  return bootCause == 0 and 1 or 2, bootCause
end

function node.LFS.get(name)
  return inLfs[name]
end

function node.LFS.reload(name)
  if not SIM.files[name] then return "LFS image file not found" end
  SIM.emit("lfs", name)
  SIM.emit("restart")
  -- It never returns.
  error("", 0)
end

SIM.compile = compile

function loadfile(name)
  if not SIM.files[name] then return nil, "cannot open " .. name end
  return SIM.compile(SIM.files[name], "@" .. name)
end

function dofile(name)
  return assert(loadfile(name))()
end

-- LFS has a table of its own for its strings. Here they are in Lua's one table, which doubles when it is full. So
-- that is filled until it has just doubled, and it will not do so again at the program's cost.
local function padStringTable()
  local strings = {}
  for count = 1, 4096 do strings[count] = true end
  collectgarbage()
  for count = 1, 4096 do
    local before = collectgarbage("count")
    strings[count] = "pad" .. count
    if collectgarbage("count") - before > 1 then break end
  end
  return strings
end

-- Ends a program that holds more than this by the end of a turn. Files lie in this heap, and on a board they do not.
function SIM.on.limit(most)
  local _, storedAtBoot = file.fsinfo()
  local function isOver() return heapUsed() - (select(2, file.fsinfo()) - storedAtBoot) > tonumber(most) end
  function SIM.checkHeap()
    if isOver() and collectgarbage() and isOver() then SIM.abort("not enough memory") end
  end
end

function SIM.on.boot(why, lfs, heap, storage)
  heapBytes, SIM.storageBytes = tonumber(heap), tonumber(storage)
  bootCause = why == "power" and 0 or why == "crash" and 4 or why == "watchdog" and 3 or 6
  -- No image can be read here. Its stand-in is the same modules, compiled before the heap is counted.
  for name in pairs(lfs ~= "" and SIM.files or {}) do
    if name:find("^" .. lfs .. "%d+%.lua$") then inLfs[name:sub(1, -5)] = loadfile(name) end
  end
  SIM.padding = lfs ~= "" and padStringTable()
  -- Each collection only halves the stacks and buffers that compiling has left large. The rest would be freed later, to
  -- the credit of the program.
  for _ = 1, 8 do collectgarbage() end
  heapAtBoot = math.floor(collectgarbage("count") * 1024)
  if SIM.startRadio then SIM.startRadio() end
  SIM.emit("print", "\r\nNodeMCU 3.0.0.0\r\n")
  if why ~= "reset" and SIM.files["init.lua"] then SIM.callBack(dofile, "init.lua") end
  SIM.emit("print", "> ")
end

function SIM.on.console(line)
  local chunk, problem = compile((line:gsub("^=", "return ")), "=stdin")
  if chunk then
    local ok, result = pcall(chunk)
    problem = not ok and "Lua error: " .. tostring(result) or result
  end
  if problem ~= nil then print(problem) end
  SIM.emit("print", "> ")
end

function SIM.on.evaluate(expression)
  local ok, value = pcall(function() return assert(compile("return " .. expression))() end)
  SIM.emit("result", ok and type(value) or "error", value == nil and "null" or value)
end
