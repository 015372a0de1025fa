# Takes a domain and a host through their whole life with Net::EPP::Simple, and
# prints every frame from the server, each followed by a NUL.
use strict;
use warnings;

package Recorder;
use parent 'Net::EPP::Simple';

sub get_frame {
    my $frame = $_[0]->SUPER::get_frame;
    print $frame->toString, "\0" if $frame;
    return $frame;
}

package main;

my ($host, $port, $password) = @ARGV;

sub expect {
    my ($got, $want) = @_;
    return if ($got // 'nothing') eq $want;
    die sprintf "line %d: got %s, want %s (%s)\n", (caller)[2], $got // 'nothing', $want, $Net::EPP::Simple::Error;
}

sub code { $Net::EPP::Simple::Code }

my ($old, $new) = map {
    Recorder->new(host => $host, port => $port, user => $_, pass => $password, timeout => 30, load_config => 0)
        or die "$_: $Net::EPP::Simple::Error\n";
} qw(registrar-a registrar-b);

my $domain = 'xn--gre-6ka8l.example';
my ($inside, $renamed, $outside) = ("ns1.$domain", 'ns2.gruesse.example', 'ns1.dns.invalid');

expect $old->check_host($outside), 1;
expect $old->create_host({name => $outside, addrs => []}), 1;
expect $old->check_domain($domain), 1;
expect $old->create_domain({name => $domain, period => 2, registrant => 'holder-1', ns => [$outside],
    contacts => {admin => 'contact-1', tech => 'contact-2'}, authInfo => 'placeholder-auth'}), 1;
expect $new->check_domain('gruesse.example'), 0;

# This sends period 0 and an empty registrant.
expect $old->create_domain({name => 'bare.example', period => 0, registrant => '', contacts => {}, authInfo => 'placeholder-auth'}), 1;

expect $old->create_host({name => $inside, addrs => [{ip => '192.0.2.1', version => 'v4'}]}), 1;
expect $old->update_host({name => $inside, add => {addrs => [{ip => '2001:db8::1', version => 'v6'}]}}), 1;
expect $old->update_domain({name => $domain, add => {ns => [$inside], status => ['clientDeleteProhibited']}}), 1;
expect $old->update_host({name => $inside, chg => {name => $renamed}}), 1;
expect $old->update_domain({name => $domain, rem => {ns => [$outside]}, chg => {registrant => 'holder-2', authInfo => 'another-auth'}}), 1;

my $info = $old->domain_info($domain);
expect "$info->{registrant} @{$info->{ns}} @{$info->{status}} $info->{contacts}{tech}", "holder-2 $renamed clientDeleteProhibited contact-2";
expect scalar @{$old->host_info($renamed)->{addrs}}, 2;
expect $old->renew_domain({name => $domain, cur_exp_date => substr($info->{exDate}, 0, 10), period => 1}), 1;
expect substr($old->domain_info($domain)->{exDate}, 0, 4), substr($info->{exDate}, 0, 4) + 1;

expect $new->domain_transfer_request($domain, 'another-auth', 0)->{trStatus}, 'pending';
expect $new->domain_transfer_cancel($domain), 1;
expect $new->domain_transfer_request($domain, 'another-auth', 0)->{trStatus}, 'pending';
expect $old->domain_transfer_reject($domain), 1;
expect $new->domain_transfer_request($domain, 'another-auth', 1)->{trStatus}, 'pending';
expect $old->domain_transfer_approve($domain), 1;
expect $new->domain_transfer_query($domain)->{trStatus}, 'clientApproved';
expect $new->host_info($renamed)->{clID}, 'registrar-b';

my $message = $new->request(Net::EPP::Frame::Command::Poll::Req->new);
expect $message->code, 1301;
my $ack = Net::EPP::Frame::Command::Poll::Ack->new;
$ack->setMsgID($message->getElementsByLocalName('msgQ')->shift->getAttribute('id'));
expect $new->request($ack)->code, 1000;

$new->delete_domain($domain);
expect code, 2304;
expect $new->update_domain({name => $domain, rem => {ns => [$renamed], status => ['clientDeleteProhibited']}}), 1;
$new->delete_domain($domain);
expect code, 2305;
expect $new->delete_host($renamed), 1;
expect $new->delete_domain($domain), 1;
expect $old->delete_host($outside), 1;
expect $old->check_domain('gruesse.example'), 1;
$_->logout for $old, $new;
