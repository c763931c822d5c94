# Floats that a Float64 holds exactly.
const Float = Union{Float16, Float32, Float64}

fits_u64(number::Integer) = 0 <= number <= typemax(UInt64)
fits_u64(number::Rational) = fits_u64(numerator(number)) & fits_u64(denominator(number))

function to_u64(number::Integer)
    fits_u64(number) || throw(DomainError(number, "must lie between 0 and 2^64 - 1"))
    return UInt64(number)
end

# For a type of number: a function for each array that C takes, and the setters for costs and for weights.
encoding(::Type{<:Integer}) = (x -> x % UInt64,), c_instance_set_costs_u64, c_instance_set_weights_u64
encoding(::Type{<:Float}) = (x -> Float64(x),), c_instance_set_costs_f64, c_instance_set_weights_f64
encoding(::Type{<:Rational}) = (x -> numerator(x) % UInt64, x -> denominator(x) % UInt64),
    c_instance_set_costs_ratio,
    c_instance_set_weights_ratio
encoding(type::Type) = throw(ArgumentError("cannot take numbers of type $type exactly"))

# The library itself names a float that is negative or NaN.
is_encodable(number) = number isa Float || fits_u64(number)
const ENCODABLE = "must be an integer, or a ratio of integers, between 0 and 2^64 - 1"

# Beside a float or a ratio, Julia promotes FORBIDDEN to a number that C takes for a cost.
is_promoted_mark(::Integer) = false
is_promoted_mark(cost::Float) = cost == Float64(FORBIDDEN)
is_promoted_mark(cost::Rational) = cost == FORBIDDEN

is_cost(number) = is_encodable(number) & !is_promoted_mark(number)

function refuse_costs(costs, row_of_agent)
    table = collect(costs)
    row, chore = Tuple(findfirst(!is_cost, table))
    agent = row_of_agent === nothing ? row : findfirst(==(row), vec(collect(row_of_agent)))
    return refuse_cost(table[row, chore], row, agent, chore)
end

function refuse_cost(cost, row, agent, chore)
    culprit = "the cost of chore $chore " * (agent === nothing ? "in row $row" : "for agent $agent")
    is_encodable(cost) || throw(DomainError(cost, "$culprit $ENCODABLE"))
    mark = cost isa Float ? "Inf" : "1//0"
    message = "$culprit is what FORBIDDEN becomes as a $(typeof(cost)); write $mark for a forbidden pair"
    throw(FairchoreError(:INVALID_COST, agent, chore, message))
end

# Julia stores a matrix column after column, and C wants it row after row. A strip of so many columns stays in the
# cache while it is read row by row.
const STRIP = 32

# Counts from 1, whatever the matrix does.
Base.@propagate_inbounds entry(costs, row, chore) = costs[firstindex(costs, 1) + row - 1, firstindex(costs, 2) + chore - 1]

# Returns whether every entry is a cost.
function transpose_into!(part, rows, costs)
    height, chores = size(costs)
    is_sound = true
    for start in 1:STRIP:chores, row in 1:height
        @inbounds for chore in start:min(start + STRIP - 1, chores)
            cost = entry(costs, row, chore)
            is_sound &= is_cost(cost)
            rows[chore, row] = part(cost)
        end
    end
    return is_sound
end

function set_costs(instance, costs, row_of_agent)
    parts, c_setter, _ = encoding(eltype(costs))
    shared = row_of_agent === nothing ? C_NULL : UInt32[to_index(row, "rows") for row in row_of_agent]
    tables = map(parts) do part
        rows = Matrix{eltype(costs) <: Float ? Float64 : UInt64}(undef, reverse(size(costs)))
        transpose_into!(part, rows, costs) || refuse_costs(costs, row_of_agent)
        rows
    end
    return call(c_setter, instance, tables..., first(size(costs)), shared)
end

function set_weights(instance, weights::Vector)
    parts, _, c_setter = encoding(eltype(weights))
    agent = findfirst(!is_encodable, weights)
    agent === nothing || throw(DomainError(weights[agent], "the weight of agent $agent $ENCODABLE"))
    return call(c_setter, instance, map(part -> map(part, weights), parts)...)
end
