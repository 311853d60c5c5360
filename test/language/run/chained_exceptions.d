/// An exception from a cleanup is chained to the one in flight.
module chained_exceptions;

import output;

struct Grumpy { string name; ~this() { throw new Exception(name); } }

void complain(string text) { throw new Exception(text); }

string messages()
{
    try
    {
        auto grumpy = Grumpy("destructor");
        scope (exit) complain("guard");
        try throw new Exception("first");
        finally complain("finally");
    }
    catch (Exception caught)
    {
        string all;
        for (Throwable link = caught; link; link = link.next) all ~= link.msg ~ ";";
        return all;
    }
}

void run(ref Output o)
{
    enum text = messages();
    o.show(text); //= first;finally;guard;destructor;
}
