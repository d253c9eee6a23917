(** Caratheodory's theorem: a sum with positive weights needs no more terms than it has features to keep. *)

From Coq Require Import Reals List Lia Lra Classical_Prop.
From PPIGD Require Import Statements RateStatements Sums.
Open Scope R_scope.

(** * Leaving one term out *)

Definition skip (i k : nat) : nat := if Nat.ltb k i then k else S k.

Lemma skip_lt i k n : (k < n)%nat -> (skip i k < S n)%nat.
Proof. unfold skip. destruct (Nat.ltb k i); lia. Qed.

Lemma sum_skip n f i : (i <= n)%nat -> sum (S n) f = f i + sum n (fun k => f (skip i k)).
Proof.
  unfold skip. induction 1 as [| n Hi IH]; rewrite sum_last.
  - rewrite Rplus_comm. f_equal. apply sum_ext. now intros k ->%Nat.ltb_lt.
  - rewrite IH, sum_last. apply Nat.ltb_ge in Hi as ->. ring.
Qed.

Lemma insert_at (c : nat -> R) i t : exists c', c' i = t /\ forall k, c' (skip i k) = c k.
Proof.
  exists (update (fun k => c (if Nat.ltb k i then k else pred k)) i t). split; [apply update_same |].
  intros k. unfold skip. destruct (Nat.ltb_spec k i) as [H | H]; rewrite update_other by lia.
  - now apply Nat.ltb_lt in H as ->.
  - destruct (Nat.ltb_spec (S k) i); [lia | reflexivity].
Qed.

(** * Linear dependence *)

(** Fewer equations than unknowns have a solution with a positive entry. By Gauss: solve the first equation for an
    unknown that occurs in it, and put that into the others. *)
Lemma dependence {A} (equations : list A) : forall K (v : A -> nat -> R), (length equations < K)%nat ->
  exists c, (exists k, (k < K)%nat /\ 0 < c k) /\ forall e, In e equations -> sum K (fun k => c k * v e k) = 0.
Proof.
  induction equations as [| first rest IH]; intros K v HK; simpl in HK.
  { exists (fun _ => 1). split; [exists O; split; [lia | lra] | easy]. }
  destruct (classic (exists i, (i < K)%nat /\ v first i <> 0)) as [(i & Hi & Hpivot) | Hnone].
  - destruct K as [| K]; [lia |].
    destruct (IH K (fun e k => v e (skip i k) - v first (skip i k) / v first i * v e i))
      as (c & (k & Hk & Hc) & Hsolves); [lia |].
    destruct (insert_at c i (- / v first i * sum K (fun k => c k * v first (skip i k)))) as (c' & Hat & Hothers).
    exists c'. split; [exists (skip i k); rewrite Hothers; auto using skip_lt |].
    intros e He. rewrite (sum_skip K _ i), Hat, <- sum_scale, <- sum_scale_right, <- sum_plus by lia.
    destruct He as [<- | He]; [apply sum_zero | rewrite <- (Hsolves e He); apply sum_ext].
    all: intros; rewrite Hothers; now field.
  - destruct (IH K v) as (c & Hc & Hsolves); [lia |]. exists c. split; [easy |]. intros e [<- | He]; [| auto].
    apply sum_zero. intros i Hi. apply Rmult_eq_0_compat_l, NNPP. eauto.
Qed.

(** * Thinning a rule *)

(** Moving the weights against [c], one of them is the first to reach 0. *)
Lemma first_to_vanish K (w c : nat -> R) : (forall k, (k < K)%nat -> 0 <= w k) ->
  (forall k, (k < K)%nat -> c k <= 0) \/
  exists i t, (i < K)%nat /\ 0 <= t /\ w i = t * c i /\ forall k, (k < K)%nat -> t * c k <= w k.
Proof.
  induction K as [| K IH]; intros Hw; [left; lia |].
  assert (Hcases : forall k, (k < S K)%nat -> (k < K)%nat \/ k = K) by lia.
  assert (Hlast : 0 < c K -> exists t, 0 <= t /\ w K = t * c K).
  { exists (w K / c K). split; [apply Rle_mult_inv_pos; auto | field; lra]. }
  pose proof (Hw K ltac:(lia)). destruct IH as [Hnone | (i & t & Hi & Ht & Hzero & Hbelow)]; [auto | |].
  - destruct (Rle_lt_dec (c K) 0) as [HK | (t & Ht & Hzero)%Hlast]; [left; intros k [Hk | ->]%Hcases; auto |].
    right. exists K, t. repeat split; auto. intros k [Hk | ->]%Hcases; [| lra].
    specialize (Hnone k Hk). specialize (Hw k ltac:(lia)). nra.
  - right. destruct (Rle_lt_dec (t * c K) (w K)) as [HK | HK].
    + exists i, t. repeat split; auto. intros k [Hk | ->]%Hcases; auto.
    + assert (Hc : 0 < c K) by nra. destruct (Hlast Hc) as (t' & Ht' & Hzero'). assert (t' <= t) by nra.
      exists K, t'. repeat split; auto. intros k [Hk | ->]%Hcases; [| lra].
      specialize (Hbelow k Hk). specialize (Hw k ltac:(lia)). destruct (Rle_lt_dec (c k) 0); nra.
Qed.

Section Thinning.
  Variables (n : nat) (features : list (nat -> R)).

  Definition same_sums (K : nat) (pick : nat -> nat) (w : nat -> R) (target : (nat -> R) -> R) : Prop :=
    forall f, In f features -> sum K (fun k => w k * f (pick k)) = target f.

  Lemma some_weight_can_vanish K pick w target : (length features < K)%nat ->
    (forall k, (k < K)%nat -> 0 <= w k) -> same_sums K pick w target ->
    exists w' i, (i < K)%nat /\ w' i = 0 /\ (forall k, (k < K)%nat -> 0 <= w' k) /\ same_sums K pick w' target.
  Proof.
    intros HK Hw Hsums. destruct (dependence features K (fun f k => f (pick k)) HK) as (c & (k & Hk & Hc) & Hsolves).
    destruct (first_to_vanish K w c Hw)
      as [Hnone | (i & t & Hi & _ & Hzero & Hbelow)]; [specialize (Hnone k Hk); lra |].
    exists (fun k => w k - t * c k), i. repeat split; [easy | lra | intros j Hj%Hbelow; lra |].
    intros f Hf. rewrite (sum_ext _ _ (fun k => w k * f (pick k) - t * (c k * f (pick k)))) by (intros; ring).
    rewrite sum_minus, sum_scale, Hsolves, Hsums by easy. ring.
  Qed.

  (** Drop a weight of 0 while there is one, and make one while there are too many. *)
  Lemma thinning target K : forall pick w,
    (forall k, (k < K)%nat -> (pick k < n)%nat) -> (forall k, (k < K)%nat -> 0 <= w k) -> same_sums K pick w target ->
    exists K' pick' w', (K' <= length features)%nat /\
      (forall k, (k < K')%nat -> (pick' k < n)%nat /\ 0 < w' k) /\ same_sums K' pick' w' target.
  Proof.
    induction K as [| K IH]; intros pick w Hpick Hw Hsums.
    { exists O, pick, w. split; [lia |]. split; [lia | easy]. }
    destruct (classic (exists w' i, (i < S K)%nat /\ w' i = 0 /\ (forall k, (k < S K)%nat -> 0 <= w' k) /\
      same_sums (S K) pick w' target)) as [(w' & i & Hi & Hzero & Hw' & Hsums') | Hnone].
    - apply (IH (fun k => pick (skip i k)) (fun k => w' (skip i k))); auto using skip_lt.
      intros f Hf. rewrite <- Hsums', (sum_skip K _ i), Hzero by (easy || lia). ring.
    - exists (S K), pick, w. repeat split; auto.
      + apply Nat.nlt_ge. intros HK. now apply Hnone, some_weight_can_vanish with w.
      + destruct (Hw k) as [| Hzero]; try easy. destruct Hnone. now exists w, k.
  Qed.

  Lemma rule_for_features : (1 <= n)%nat ->
    exists K pick w, (K <= length features)%nat /\
      (forall k, (k < K)%nat -> (pick k < n)%nat /\ 0 < w k) /\ same_sums K pick w (mean n).
  Proof.
    intros Hn. apply (thinning (mean n) n (fun k => k) (fun _ => / INR n)); [easy | |].
    - intros. left. now apply Rinv_0_lt_compat, lt_0_INR.
    - intros f _. rewrite sum_scale. apply Rmult_comm.
  Qed.
End Thinning.

(** The constant is one more feature, and makes the weights sum to 1. *)
Theorem recombination_holds : recombination.
Proof.
  intros n D feature Hn.
  destruct (rule_for_features n ((fun _ => 1) :: map feature (seq 0 D)) Hn) as (K & pick & w & HK & Hrule & Hsums).
  simpl in HK. rewrite map_length, seq_length in HK. exists K, pick, w. split; [split | split]; try assumption.
  - rewrite (sum_ext K w (fun k => w k * 1)), (Hsums (fun _ => 1)) by ((now left) || (intros; ring)).
    unfold mean. rewrite sum_const. field. apply not_0_INR. lia.
  - intros j Hj. apply Hsums. right. apply in_map, in_seq. lia.
Qed.
