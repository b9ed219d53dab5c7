-- Promise. typescript-to-lua's own runs a callback at once, where JavaScript lets the running code end first.
local helpers = require("lualib_bundle")
local platform = require("platform")
local M = {}

-- The callbacks that are due, as a chain.
local firstJob, lastJob

local function runJobs()
  while firstJob do
    platform.guarded(firstJob.run)
    firstJob = firstJob.after
  end
  lastJob = nil
end

local function later(run)
  local job = { run = run }
  if lastJob then
    lastJob.after = job
  else
    -- It throws if NodeMCU's queue of tasks is full.
    if not pcall(node.task.post, runJobs) then platform.after(1, runJobs) end
    firstJob = job
  end
  lastJob = job
end

local function tellIfUnheard(promise)
  if not promise.isHeard then print("Uncaught (in promise) " .. platform.tostring(promise.value)) end
end

local function settle(promise, isFulfilled, value)
  local waiting = promise.waiting
  promise.waiting, promise.isFulfilled, promise.value = nil, isFulfilled, value
  for at = 1, #waiting do later(waiting[at]) end
  if not isFulfilled and #waiting == 0 then platform.after(1, function() tellIfUnheard(promise) end) end
end

-- An app's own `then` calls its callbacks without `this`.
local function follow(other, resolve, reject)
  if other["then"] == M.__TS__Promise.prototype["then"] then return other["then"](other, resolve, reject) end
  platform.__callWith(other["then"], other, function(value) resolve(nil, value) end, function(why) reject(nil, why) end)
end

-- Calls `executor` with the two functions that decide the promise, of which only the first call counts.
local function decide(promise, executor, this)
  local isDecided
  local function reject(_, reason)
    if not isDecided then settle(promise, false, reason) end
    isDecided = true
  end
  local function resolve(_, value)
    if isDecided then return end
    isDecided = true
    if type(value) ~= "table" or type(value["then"]) ~= "function" then return settle(promise, true, value) end
    later(function() decide(promise, follow, value) end)
  end
  local ok, problem = pcall(executor, this, resolve, reject)
  if not ok then reject(nil, problem) end
end

function M.__Promise_new(executor)
  return helpers.__TS__New(M.__TS__Promise, executor)
end

local function andThen(self, onFulfilled, onRejected)
  self.isHeard = true
  return M.__Promise_new(function(_, resolve, reject)
    local function react()
      local handler = onRejected
      if self.isFulfilled then handler = onFulfilled end
      local ok, value = self.isFulfilled, self.value
      if handler then ok, value = pcall(handler, nil, value) end
      if ok then resolve(nil, value) else reject(nil, value) end
    end
    if self.waiting then self.waiting[#self.waiting + 1] = react else later(react) end
  end)
end

function M.__Promise_resolve(value)
  if getmetatable(value) == M.__TS__Promise.prototype then return value end
  return M.__Promise_new(function(_, resolve) resolve(nil, value) end)
end

function M.__Promise_reject(reason)
  return M.__Promise_new(function(_, _, reject) reject(nil, reason) end)
end

M.__TS__Promise = helpers.__TS__Class()
M.__TS__Promise.prototype["then"] = andThen
M.__TS__Promise.prototype.toJSON = platform.newObject
M.__TS__Promise.prototype.catch = function(self, onRejected) return andThen(self, nil, onRejected) end
M.__TS__Promise.prototype.finally = function(self, run)
  local function finish() return andThen(M.__Promise_resolve(run and run()), function() return self end) end
  return andThen(self, finish, finish)
end
M.__TS__Promise.prototype.____constructor = function(self, executor)
  self.waiting = {}
  decide(self, executor)
end
-- typescript-to-lua's `await` calls these two.
M.__TS__Promise.resolve = M.__Promise_resolve
M.__TS__Promise.prototype.addCallbacks = andThen

-- `listen` gives the two callbacks for an item. `note` takes its result, and the last of those goes to `finish`.
local function gather(items, listen, finish)
  return M.__Promise_new(function(_, resolve, reject)
    local results, left = {}, 1
    local function countDown()
      left = left - 1
      if left == 0 and finish then finish(resolve, reject, results) end
    end
    for _, item in helpers.__TS__Iterator(items) do
      local at = left
      results[at], left = false, left + 1
      local function note(_, result)
        results[at] = result
        countDown()
      end
      andThen(M.__Promise_resolve(item), listen(note, resolve, reject))
    end
    countDown()
  end)
end

local function resolveWith(resolve, _, results)
  resolve(nil, results)
end

function M.__Promise_all(items)
  return gather(items, function(note, _, reject) return note, reject end, resolveWith)
end

function M.__Promise_allSettled(items)
  return gather(items, function(note)
    return function(_, value) note(nil, { status = "fulfilled", value = value }) end,
      function(_, reason) note(nil, { status = "rejected", reason = reason }) end
  end, resolveWith)
end

function M.__Promise_race(items)
  return gather(items, function(_, resolve, reject) return resolve, reject end)
end

function M.__Promise_any(items)
  return gather(items, function(note, resolve) return resolve, note end, function(_, reject, errors)
    local problem = helpers.__TS__New(platform.Error, "All promises were rejected")
    problem.name, problem.errors = "AggregateError", errors
    reject(nil, problem)
  end)
end

function M.__queueMicrotask(run)
  later(run)
end

return M
