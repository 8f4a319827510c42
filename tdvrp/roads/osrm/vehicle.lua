-- OSRM's car profile, made into one for a goods vehicle. graph.py puts the table `vehicle` before this text.

local car = require('car')
local Handlers = require('lib/way_handlers')
local Measure = require('lib/measure')

local LOADING = { 'delivery', 'destination' }
local NO_GATES = { motorway = true, motorway_link = true }

local function mentions(text, words)
  for _, word in ipairs(words) do
    if text and text:find(word, 1, true) then return true end
  end
  return false
end

local function is_set(value)
  return value ~= nil and value ~= '' and value ~= 'no'
end

-- Iterates the values and conditions of a tag such as "no @ (weight>7.5); yes @ delivery".
local function clauses(text)
  local flat = (text or ''):gsub('%b()', function(part) return (part:gsub(';', ',')) end)
  return flat:gmatch('%s*([^;@]-)%s*@([^;]*)')
end

local function fits_size(condition)
  for what, sign, amount in condition:gmatch('(%a+)%s*([<>])=?%s*(%d+%.?%d*)') do
    local own = what:find('weight') and vehicle.weight / 1000 or vehicle[what]
    if own and (own > tonumber(amount)) ~= (sign == '>') then return false end
  end
  return true
end

-- The graph has no clock, so a sign counts if it holds at some time of a weekday between 07:00 and 19:00.
local function holds_by_day(condition)
  if mentions(condition, { 'Sa', 'Su', 'PH' }) and not mentions(condition, { 'Mo', 'Tu', 'We', 'Th', 'Fr' }) then
    return false
  end
  for from, to in condition:gmatch('(%d%d?):%d%d%s*%-%s*(%d%d?):%d%d') do
    local starts_in_time, ends_in_time = tonumber(from) < 19, tonumber(to) > 7
    local is_overnight = tonumber(to) < tonumber(from)
    if (starts_in_time and ends_in_time) or (is_overnight and (starts_in_time or ends_in_time)) then return true end
  end
  return not condition:find('%d:%d%d')
end

local function has_clock(condition)
  return condition:find('%d:%d%d') or mentions(condition, { 'Mo', 'Tu', 'We', 'Th', 'Fr', 'Sa', 'Su' })
end

-- A restricted road leads to its own gates, but is never a short cut.
local function limit(result, direction, open_for_loading)
  if open_for_loading then
    result[direction .. '_restricted'] = true
  else
    result[direction .. '_mode'] = mode.inaccessible
  end
end

local function is_lifted_for_loading(way, key, direction)
  for _, stem in ipairs { key, key .. ':' .. direction } do
    for value, condition in clauses(way:get_value_by_key(stem .. ':conditional')) do
      if value == 'none' and mentions(condition, LOADING) then return true end
    end
    for _, purpose in ipairs(LOADING) do
      if way:get_value_by_key(stem .. ':' .. purpose) == 'none' then return true end
    end
  end
  return false
end

local function size_handler(stems, read, own)
  local keys = {}
  for _, stem in ipairs(stems) do
    table.insert(keys, stem)
    table.insert(keys, stem .. ':' .. vehicle.tag)
  end
  return function(_, way, result)
    for _, key in ipairs(keys) do
      local both = way:get_value_by_key(key)
      for _, direction in ipairs { 'forward', 'backward' } do
        local most = read(way:get_value_by_key(key .. ':' .. direction) or both)
        if most and most < own then limit(result, direction, is_lifted_for_loading(way, key, direction)) end
      end
    end
  end
end

Handlers.handle_weight = size_handler({ 'maxweight', 'maxweightrating' }, Measure.get_max_weight, vehicle.weight)
Handlers.handle_length = size_handler({ 'maxlength' }, Measure.get_max_length, vehicle.length)

-- What the conditional tags make of a way's access, if anything.
local function conditional_access(way, key)
  local access
  for value, condition in clauses(way:get_value_by_key(key .. ':conditional')) do
    if fits_size(condition) and holds_by_day(condition) then
      local for_loading = mentions(condition, LOADING) or mentions(value, LOADING)
      if value == 'no' and not has_clock(condition) then
        access = 'no'
      elseif value == 'no' or for_loading or (value == 'yes' and way:get_value_by_key(key) == 'no') then
        access = 'delivery'
      end
    end
  end
  return access
end

local car_access = Handlers.access
function Handlers.access(profile, way, result, data)
  local access = conditional_access(way, vehicle.tag)
  if not access then return car_access(profile, way, result, data) end
  local signed = {}
  function signed:get_value_by_key(key) return key == vehicle.tag and access or way:get_value_by_key(key) end
  return car_access(profile, signed, result, data)
end

local car_maxspeed = Handlers.maxspeed
function Handlers.maxspeed(profile, way, result, data)
  car_maxspeed(profile, way, result, data)
  local most = Handlers.parse_maxspeed(way:get_value_by_key('maxspeed:' .. vehicle.tag), profile)
  if most > 0 then
    result.forward_speed = math.min(result.forward_speed, most * profile.speed_reduction)
    result.backward_speed = math.min(result.backward_speed, most * profile.speed_reduction)
  end
end

-- No gate opens onto a motorway, a tunnel or a viaduct, however near it runs.
local car_startpoint = Handlers.startpoint
function Handlers.startpoint(profile, way, result, data)
  car_startpoint(profile, way, result, data)
  if NO_GATES[data.highway] or is_set(data.bridge) or is_set(way:get_value_by_key('tunnel'))
    or is_set(way:get_value_by_key('motorroad')) then
    result.is_startpoint = false
  end
end

local car_setup = car.setup
function car.setup()
  local profile = car_setup()
  for _, name in ipairs { 'height', 'width', 'length', 'weight', 'max_speed' } do
    profile['vehicle_' .. name] = vehicle[name]
  end
  table.insert(profile.access_tags_hierarchy, 1, vehicle.tag)
  table.insert(profile.restrictions, 1, vehicle.tag)
  profile.service_access_tag_blacklist = {}  -- factories lie on private drives
  profile.excludable = Sequence {}  -- never asked for, and each would repeat the contraction
  return profile
end

return car
