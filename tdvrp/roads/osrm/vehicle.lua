-- OSRM's car profile, made into one for a goods vehicle. graph.py puts the table `vehicle` and signs.lua before this.

local car = require('car')
local Handlers = require('lib/way_handlers')

local DIRECTIONS = { 'forward', 'backward' }
local NO_GATES = { motorway = true, motorway_link = true }

local function is_set(value)
  return value ~= nil and value ~= '' and value ~= 'no'
end

local function obey(result, direction, verdict)
  if verdict == LOADING then result[direction .. '_restricted'] = true end
  if verdict == CLOSED then result[direction .. '_mode'] = mode.inaccessible end
end

-- Limits are read once access and speed are known: paths are gone by then, and an exception cannot lift a ban.
local car_speed = Handlers.speed
function Handlers.speed(profile, way, result, data)
  if car_speed(profile, way, result, data) == false then return false end
  if not has_any(way, WAY_LIMIT_KEYS) then return end
  for _, direction in ipairs(DIRECTIONS) do obey(result, direction, limits_verdict(tags_of(way), direction)) end
end
function Handlers.handle_height() end
function Handlers.handle_length() end
function Handlers.handle_weight() end

-- Where no limit is tagged, the road's own width counts.
local car_width = Handlers.handle_width
function Handlers.handle_width(profile, way, result, data)
  if way:get_value_by_key('narrow') or not way:get_value_by_key('maxwidth') then
    car_width(profile, way, result, data)
  end
end

local car_access = Handlers.access
function Handlers.access(profile, way, result, data)
  if not has_any(way, WAY_ACCESS_KEYS) then return car_access(profile, way, result, data) end
  local tags, opened = tags_of(way), {}
  for _, direction in ipairs(DIRECTIONS) do
    local verdict, plain = access_verdict(profile, tags, direction)
    if verdict > plain then obey(result, direction, verdict) end
    if verdict < plain then opened[vehicle.tag .. ':' .. direction] = verdict == OPEN and 'yes' or 'delivery' end
  end
  local signed = {}
  function signed:get_value_by_key(key) return opened[key] or tags[key] end
  return car_access(profile, signed, result, data)
end

-- A node cannot be restricted as a way can. It gets an obstacle with a weight, which the car's own never have.
local car_node = car.process_node
function car.process_node(profile, node, result, relations)
  car_node(profile, node, result, relations)
  if not (has_any(node, NODE_LIMIT_KEYS) or has_any(node, NODE_ACCESS_KEYS)) then return end
  local tags = tags_of(node)
  local verdict = math.max(limits_verdict(tags), (access_verdict(profile, tags)))
  if verdict == CLOSED then obstacle_map:add(node, Obstacle.new(obstacle_type.barrier)) end
  if verdict == LOADING then obstacle_map:add(node, Obstacle.new(obstacle_type.gate, obstacle_direction.both, 0, 1)) end
end

local car_turn = car.process_turn
function car.process_turn(profile, turn)
  car_turn(profile, turn)
  for _, obstacle in pairs(obstacle_map:get(turn.from, turn.via)) do
    if obstacle.weight > 0 then turn.weight = constants.max_turn_weight end
  end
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
